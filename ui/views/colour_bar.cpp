#include "ui/views/colour_bar.hpp"

#include <QPainter>

namespace rbno::ui {
namespace {

constexpr int bar_height = 10;
constexpr int tick_length = 4;

} // namespace

void ColourBar::set_scale(const ColourScale& scale) {
  _scale = scale;
  update();
}

QSize ColourBar::sizeHint() const {
  return {160, bar_height + tick_length + fontMetrics().height() + 2};
}

void ColourBar::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  const int label_width = fontMetrics().horizontalAdvance("-0.0008");
  const QRectF bar(label_width / 2.0, 0, width() - label_width, bar_height);
  QLinearGradient gradient(bar.topLeft(), bar.topRight());
  constexpr int stops = 32;
  for (int stop = 0; stop <= stops; ++stop)
    gradient.setColorAt(stop / double{stops}, _scale.colour_at(stop / double{stops}));
  painter.fillRect(bar, gradient);

  for (const double value : _scale.ticks(std::max(2, width() / label_width))) {
    const double x = bar.left() + bar.width() * _scale.position(value);
    painter.drawLine(QLineF(x, bar.bottom(), x, bar.bottom() + tick_length - 1));
    painter.drawText(QRectF(x - label_width, bar.bottom() + tick_length, 2 * label_width, height()),
                     Qt::AlignHCenter | Qt::AlignTop, QString::number(value).replace('-', u'−'));
  }
}

} // namespace rbno::ui
