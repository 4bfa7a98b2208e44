#include "ui/scene/marks.hpp"

#include <QPainter>

#include <cmath>

namespace rbno::ui {

double length_of(const QPointF& vector) {
  return std::hypot(vector.x(), vector.y());
}

QPolygonF arrow_shape(const QPointF& tail, const QPointF& tip) {
  const double length = length_of(tip - tail);
  if (length < 2)
    return {};
  const double head = std::min(7.0, 0.55 * length);
  const QPointF along = (tip - tail) / length;
  const QPointF across(-along.y(), along.x());
  const QPointF neck = tip - head * along;
  const QPointF shaft = 0.13 * head * across;
  const QPointF barb = 0.45 * head * across;
  return QList{tail + shaft, neck + shaft, neck + barb, tip,
               neck - barb,  neck - shaft, tail - shaft};
}

QRectF text_box(const QPainter& painter, const QString& text) {
  return QFontMetricsF(painter.font(), painter.device()).boundingRect({}, Qt::AlignLeft, text);
}

void paint_tag(QPainter& painter, const QPointF& point, const QString& text, const QRectF& room,
               const Theme& theme) {
  constexpr double offset = 12;
  QRectF box = text_box(painter, text).adjusted(-6, -3, 6, 3);
  box.moveTopLeft(point + QPointF(offset, offset));
  if (box.right() > room.right())
    box.moveLeft(std::max(room.left(), point.x() - offset - box.width()));
  if (box.bottom() > room.bottom())
    box.moveBottom(point.y() - offset);
  painter.setPen(theme.line);
  painter.setBrush(translucent(theme.canvas, 0.94F));
  painter.drawRoundedRect(box, 4, 4);
  painter.setPen(theme.text);
  painter.drawText(box.adjusted(6, 3, 0, 0), Qt::AlignLeft, text);
}

void paint_handle(QPainter& painter, const QPointF& point, const Theme& theme, bool is_lit) {
  painter.setPen({is_lit ? theme.canvas : theme.accent, 1.5});
  painter.setBrush(is_lit ? theme.accent : theme.canvas);
  painter.drawEllipse(point, 4.5, 4.5);
}

} // namespace rbno::ui
