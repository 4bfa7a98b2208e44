#include "ui/scene/ticks.hpp"

#include <QStringList>

#include <algorithm>
#include <cmath>

namespace rbno::ui {
namespace {

QString power_of_ten(int exponent) {
  QString text = "10";
  for (const QChar digit : QString::number(exponent))
    text += digit == '-' ? QChar(u'⁻') : QStringView(u"⁰¹²³⁴⁵⁶⁷⁸⁹")[digit.digitValue()];
  return text;
}

QString typeset(const QString& number) {
  const QStringList parts = number.split('e');
  QString text = parts.size() == 1 ? parts[0] : parts[0] + u'×' + power_of_ten(parts[1].toInt());
  return text.replace('-', u'−');
}

int decade_of(double value) {
  return static_cast<int>(std::floor(std::log10(value) + 1e-9));
}

} // namespace

double round_step(double least) {
  double step = std::pow(10, decade_of(least));
  for (const double factor : {2.0, 2.5, 2.0}) {
    if (step < least * (1 - 1e-9))
      step *= factor;
  }
  return step;
}

Ticks linear_ticks(double low, double high, int count) {
  double step = round_step((high - low) / std::max(count, 2));
  while (std::floor(high / step + 1e-6) - std::ceil(low / step - 1e-6) < 2 &&
         step > (high - low) / 4)
    step = round_step(step / 2.6); // A scale needs three values to be read.
  const int decade = decade_of(std::max(std::abs(low), std::abs(high)));
  const int exponent = decade < -2 || decade > 3 ? decade : 0;
  Ticks result{.factor = exponent == 0 ? "" : QString(" (×%1)").arg(power_of_ten(exponent))};
  for (auto multiple = std::llround(std::ceil(low / step - 1e-6));
       static_cast<double>(multiple) <= high / step + 1e-6; ++multiple) {
    const double value = static_cast<double>(multiple) * step;
    const int decimals = std::max(0, exponent - decade_of(step));
    result.ticks.push_back(
        {value, QString::number(value / std::pow(10, exponent), 'f', decimals).replace('-', u'−')});
  }
  return result;
}

Ticks logarithmic_ticks(double low, double high, int count) {
  const double decades = std::log10(high / low);
  if (decades < 0.7)
    return linear_ticks(low, high, count);
  const int stride = static_cast<int>(std::ceil(decades / std::max(count, 2)));
  std::vector<double> leads{1};
  if (2 * decades <= count || decades < 2)
    leads = 3 * decades <= count ? std::vector<double>{1, 2, 5} : std::vector<double>{1, 3};
  const bool is_plain = low >= 1e-3 && high <= 1e4;
  Ticks result;
  for (int decade = decade_of(low); decade <= decade_of(high); ++decade) {
    for (const double lead : leads) {
      const double value = lead * std::pow(10, decade);
      if (decade % stride != 0 || value < low * (1 - 1e-9) || value > high * (1 + 1e-9))
        continue;
      const QString multiple = lead == 1 ? "" : QString("%1×").arg(lead);
      result.ticks.push_back(
          {value, is_plain ? QString::number(value) : multiple + power_of_ten(decade)});
    }
  }
  return result;
}

QString format_number(double value, int digits) {
  const bool is_whole_enough = std::abs(value) < 1e6 && std::abs(value) >= std::pow(10, digits - 1);
  return typeset(is_whole_enough ? QString::number(value, 'f', 0)
                                 : QString::number(value + 0.0, 'g', digits));
}

QString format_power(double value, int digits) {
  return typeset(QString::number(value, 'e', digits - 1));
}

} // namespace rbno::ui
