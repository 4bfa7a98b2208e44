#include "ui/views/brush_tool.hpp"

#include <QPainter>

namespace rbno::ui {

Vector BrushTool::dab(const Points& sites, const Point& centre) const {
  const Eigen::ArrayXd squares = (sites.rowwise() - centre).rowwise().squaredNorm();
  return _strength * (1 - squares / (_radius * _radius)).max(0).square();
}

bool BrushTool::press(const Pointer& pointer) {
  move(pointer);
  _last_dab = _under_mouse;
  if (_last_dab)
    Q_EMIT dabbed(*_last_dab);
  return _last_dab.has_value();
}

void BrushTool::move(const Pointer& pointer) {
  // A stroke does not bridge a gap in the part, or a change of the panels.
  const bool is_unbroken =
      std::exchange(_viewport, pointer.viewport) == pointer.viewport && _under_mouse;
  _under_mouse.reset();
  if (_strength == 0)
    return ProbeTool::move(pointer);
  const Surface& surface = *pointer.panel->scene->surface;
  if (const std::optional<Hit> hit = pick(surface, pointer.viewport, pointer.position))
    _under_mouse = hit->position(surface);
  if (_last_dab && _under_mouse && !is_unbroken)
    _last_dab = _under_mouse;
  const double step = _radius / 2;
  while (_last_dab && _under_mouse && (*_under_mouse - *_last_dab).norm() >= step) {
    *_last_dab += step * (*_under_mouse - *_last_dab).normalized();
    Q_EMIT dabbed(*_last_dab);
  }
}

void BrushTool::release(const Pointer& /*pointer*/) {
  _last_dab.reset();
}

bool BrushTool::double_click() {
  if (_under_mouse)
    Q_EMIT dabbed(*_under_mouse);
  return _under_mouse.has_value();
}

void BrushTool::leave() {
  ProbeTool::leave();
  _under_mouse.reset();
}

Qt::CursorShape BrushTool::cursor() const {
  return _under_mouse ? Qt::CrossCursor : Qt::ArrowCursor;
}

void BrushTool::paint(QPainter& painter, const Viewport& viewport, const Panel& panel,
                      const Theme& theme) const {
  if (_strength == 0)
    return ProbeTool::paint(painter, viewport, panel, theme);
  if (!_under_mouse)
    return;
  const double radius = _radius / viewport.pixel();
  painter.setBrush(Qt::NoBrush);
  for (const QPen& pen : {QPen(Qt::black, 2.5), QPen(Qt::white, 1)}) {
    painter.setPen(pen);
    painter.drawEllipse(viewport.to_screen(*_under_mouse), radius, radius);
  }
}

} // namespace rbno::ui
