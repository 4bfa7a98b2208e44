#pragma once

// Small things that overlays paint, in the screen's coordinates.

#include "ui/theme/theme.hpp"

#include <QPointF>
#include <QPolygonF>

class QPainter;

namespace rbno::ui {

double length_of(const QPointF& vector);

/// An outline to fill.
QPolygonF arrow_shape(const QPointF& tail, const QPointF& tip);

/// The room that text takes. QPainter's own answer is empty while it has no pen.
QRectF text_box(const QPainter& painter, const QString& text);

/// Text in a box, beside a point and within `room`.
void paint_tag(QPainter& painter, const QPointF& point, const QString& text, const QRectF& room,
               const Theme& theme);

/// A dot to grab or to aim at.
void paint_handle(QPainter& painter, const QPointF& point, const Theme& theme, bool is_lit = false);

} // namespace rbno::ui
