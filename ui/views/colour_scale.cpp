#include "ui/views/colour_scale.hpp"

#include <array>
#include <cmath>

namespace rbno::ui {

ColourScale::ColourScale(double low, double high)
    : _low(low), _high(high), _colours(vtkSmartPointer<vtkColorTransferFunction>::New()) {
  // A constant field still needs a range.
  if (const double size = std::max(std::abs(low), std::abs(high)); high - low <= 1e-9 * size) {
    const double margin = size > 0 ? size / 10 : 1;
    _low -= margin;
    _high += margin;
  }
}

ColourScale ColourScale::sequential(double low, double high) {
  constexpr std::array<QRgb, 9> viridis{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                        0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
  ColourScale scale(low, high);
  scale._colours->SetColorSpaceToLab();
  for (std::size_t i = 0; i < viridis.size(); ++i) {
    const QColor colour(viridis[i]);
    scale._colours->AddRGBPoint(static_cast<double>(i) / (viridis.size() - 1), colour.redF(),
                                colour.greenF(), colour.blueF());
  }
  return scale;
}

ColourScale ColourScale::diverging(double largest) {
  ColourScale scale(-largest, largest);
  scale._colours->SetColorSpaceToDiverging();
  scale._colours->AddRGBPoint(0, 0.230, 0.299, 0.754);
  scale._colours->AddRGBPoint(1, 0.706, 0.016, 0.150);
  return scale;
}

QColor ColourScale::colour_at(double position) const {
  const unsigned char* rgb = _colours->MapValue(position);
  return {rgb[0], rgb[1], rgb[2]};
}

std::vector<double> ColourScale::ticks(int count) const {
  const double least_step = (_high - _low) / count;
  double step = std::pow(10, std::floor(std::log10(least_step)));
  for (const double factor : {2.0, 2.5, 2.0}) {
    if (step < least_step)
      step *= factor;
  }
  std::vector<double> values;
  for (auto multiple = std::llround(std::ceil(_low / step - 1e-6));
       static_cast<double>(multiple) <= _high / step + 1e-6; ++multiple)
    values.push_back(static_cast<double>(multiple) * step);
  return values;
}

} // namespace rbno::ui
