#include "ui/scene/heat_map.hpp"

#include "ui/scene/colour_scale.hpp"

#include <QChart>
#include <QPainter>

namespace rbno::ui {
namespace {

/// Four decades show the structure, and smaller entries only noise.
ColourScale scale_of(const Matrix& values) {
  const double largest = values.cwiseAbs().maxCoeff();
  return ColourScale::logarithmic(1e-4 * largest, largest);
}

class HeatMapItem final : public QGraphicsItem {
public:
  HeatMapItem(QChart& chart, const HeatMap& map, const Theme& theme, const QFont& font)
      : QGraphicsItem(&chart), _chart(chart), _has_bar(!map.is_pattern),
        _scale(scale_of(*map.values)), _text(theme.text), _font(font),
        _image(static_cast<int>(map.values->cols()), static_cast<int>(map.values->rows()),
               QImage::Format_ARGB32) {
    for (int row = 0; row < _image.height(); ++row) {
      for (int column = 0; column < _image.width(); ++column) {
        const double size = std::abs((*map.values)(row, column));
        _image.setPixelColor(column, row,
                             !map.is_pattern ? _scale.colour_at(_scale.position(size))
                             : size > 0      ? theme.series_colour(0)
                                             : Qt::transparent);
      }
    }
    setZValue(10); // Above the grid
  }

  [[nodiscard]] QRectF boundingRect() const override { return _chart.boundingRect(); }

  void paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/,
             QWidget* /*widget*/) override {
    const QRectF plot = _chart.plotArea();
    // Shrinking without smoothing would drop whole rows.
    painter->setRenderHint(QPainter::SmoothPixmapTransform,
                           painter->deviceTransform().mapRect(plot).height() < _image.height());
    painter->drawImage(plot, _image);
    if (!_has_bar)
      return;
    const QRectF bar(plot.right() + 10, plot.top(), 10, plot.height());
    QLinearGradient colours(bar.bottomLeft(), bar.topLeft());
    constexpr int stops = 16;
    for (int stop = 0; stop <= stops; ++stop)
      colours.setColorAt(double(stop) / stops, _scale.colour_at(double(stop) / stops));
    painter->fillRect(bar, colours);
    painter->setPen(_text);
    painter->setFont(_font);
    for (const Tick& tick : _scale.ticks(4).ticks) {
      const double y = bar.bottom() - bar.height() * _scale.position(tick.value);
      painter->drawText(QRectF(bar.right() + 4, y - 10, 60, 20), Qt::AlignVCenter, tick.label);
    }
  }

private:
  const QChart& _chart;
  bool _has_bar;
  ColourScale _scale;
  QColor _text;
  QFont _font;
  QImage _image;
};

} // namespace

int bar_room(const HeatMap& map) {
  return map.is_pattern ? 0 : 52;
}

void add_heat_map(QChart& chart, const HeatMap& map, const Theme& theme, const QFont& font) {
  new HeatMapItem(chart, map, theme, font);
}

void remove_heat_map(QChart& chart) {
  for (QGraphicsItem* item : chart.childItems())
    delete dynamic_cast<HeatMapItem*>(item);
}

} // namespace rbno::ui
