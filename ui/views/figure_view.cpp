#include "ui/views/figure_view.hpp"

#include "ui/scene/marks.hpp"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>

namespace rbno::ui {

FigureView::FigureView(Renderer& renderer, const QString& name) : _renderer(renderer) {
  setObjectName(name);
  setMouseTracking(true);
  setFocusPolicy(Qt::StrongFocus);
  setMinimumSize(240, 140);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
  for (const Job* job : {&_make_job, &_render_job})
    connect(job, &Job::failed, this, [this](const Fault& fault) {
      _message = fault.message;
      _figure = {};
      update();
    });
  // Work that is over in a moment should not make the picture flash.
  _patience.setSingleShot(true);
  _patience.setInterval(300);
  connect(&_patience, &QTimer::timeout, this, [this] {
    _is_outdated = true;
    update();
  });
  connect(&_render_job, &Job::ended, this, [this] {
    if (_needs_render)
      render_again();
  });
}

void FigureView::prepare(const std::string& key, std::function<Figure()> make) {
  if (std::exchange(_key, key) == key)
    return;
  _maker = std::move(make);
  _message = tr("Working…");
  mark_outdated();
  _make_job.start(
      [this, make = _maker] { return [this, figure = make()] { show_figure(figure); }; });
  update();
}

void FigureView::mark_outdated() {
  if (!_patience.isActive())
    _patience.start();
}

void FigureView::await_figure() {
  _make_job.abandon();
  _key.clear();
  mark_outdated();
}

void FigureView::show_message(const QString& message) {
  _make_job.abandon();
  _key.clear();
  _maker = {};
  _figure.panels.clear();
  _shots.clear();
  _message = message;
  update();
}

void FigureView::show_figure(Figure figure) {
  _patience.stop();
  _is_outdated = false;
  const Camera before = _figure.fitting_camera();
  const Camera after = figure.fitting_camera();
  const bool is_other_kind = figure.dimension != _figure.dimension;
  if (figure.panels.size() != _figure.panels.size())
    _shots.clear();
  _figure = std::move(figure);

  const double growth = after.span.maxCoeff() / before.span.maxCoeff();
  const Viewport seen = viewport();
  const bool is_in_sight = seen.rect.contains(seen.to_screen(_figure.bounds.min().transpose())) &&
                           seen.rect.contains(seen.to_screen(_figure.bounds.max().transpose()));
  if (!_has_camera || is_other_kind || growth > 5 || growth < 0.2 ||
      (!_is_navigated && !(_is_steady && is_in_sight)))
    fit();
  else
    render_again();
}

void FigureView::fit() {
  _camera = _figure.fitting_camera();
  _has_camera = true;
  _is_navigated = false;
  render_again();
}

void FigureView::render_again() {
  update();
  // Frames are never abandoned, or a steady drag would show none.
  _needs_render = _render_job.is_running();
  if (_needs_render || !isVisible() || _figure.panels.empty())
    return;
  _render_job.start([this, figure = _figure, layout = lay_out(), density = devicePixelRatio(),
                     theme = &Theme::current()] {
    return [this, shots = shoot(_renderer, figure, layout, density, *theme)] {
      if (shots.size() == _figure.panels.size())
        _shots = shots;
      update();
    };
  });
}

void FigureView::set_tool(Tool* tool) {
  if (std::exchange(_tool, tool) != tool)
    _drag = Drag::none;
  after_tool();
}

Viewport FigureView::viewport(std::size_t panel) const {
  return panel < _figure.panels.size() ? lay_out().cells[panel].viewport
                                       : Viewport{_camera, rect()};
}

std::optional<Picture> FigureView::picture() const {
  if (_figure.panels.empty() || !_figure.panels[0].scene)
    return std::nullopt;
  return FramedFigure{_figure, _is_navigated ? _camera : _figure.fitting_camera()};
}

void FigureView::paintEvent(QPaintEvent* /*event*/) {
  const Theme& theme = Theme::current();
  QPainter painter(this);
  painter.fillRect(rect(), theme.canvas);
  if (_figure.panels.empty()) {
    painter.setPen(theme.quiet);
    painter.drawText(rect().adjusted(40, 0, -40, 0), Qt::AlignCenter | Qt::TextWordWrap, _message);
    return;
  }
  const Layout layout = lay_out();
  paint_figure(painter, _figure, layout, _shots, theme);
  for (std::size_t i = 0; _tool != nullptr && i < layout.cells.size(); ++i) {
    painter.save();
    painter.setClipRect(layout.cells[i].viewport.rect);
    _tool->paint(painter, layout.cells[i].viewport, _figure.panels[i], theme);
    painter.restore();
  }
  if (_is_outdated) {
    painter.fillRect(rect(), translucent(theme.canvas, 0.7F));
    paint_tag(painter, rect().center() - QPoint(48, 24), tr("Working…"), rect(), theme);
  }
}

void FigureView::resizeEvent(QResizeEvent* /*event*/) {
  render_again();
}

void FigureView::showEvent(QShowEvent* /*event*/) {
  render_again();
}

void FigureView::changeEvent(QEvent* event) {
  if (event->type() == QEvent::StyleChange)
    render_again();
}

Pointer FigureView::pointer(const QSinglePointEvent& event) {
  const Layout layout = lay_out();
  for (std::size_t i = 0; _drag == Drag::none && i < layout.cells.size(); ++i) {
    if (layout.cells[i].viewport.rect.contains(event.position()))
      _panel = i;
  }
  _panel = std::min(_panel, layout.cells.size() - 1);
  return {event.position(), layout.cells[_panel].viewport, event.modifiers(),
          &_figure.panels[_panel]};
}

void FigureView::after_tool() {
  const bool is_navigating = _drag == Drag::pan || _drag == Drag::orbit;
  setCursor(is_navigating      ? Qt::ClosedHandCursor
            : _tool != nullptr ? _tool->cursor()
                               : Qt::ArrowCursor);
  update();
}

void FigureView::leaveEvent(QEvent* /*event*/) {
  if (_tool != nullptr)
    _tool->leave();
  update();
}

void FigureView::mousePressEvent(QMouseEvent* event) {
  if (_figure.panels.empty() || _drag != Drag::none)
    return;
  const Pointer at = pointer(*event);
  _last_position = event->position();
  if (event->button() != Qt::LeftButton)
    _drag = Drag::pan;
  else
    _drag = _tool != nullptr && _tool->press(at) ? Drag::tool : Drag::undecided;
  after_tool();
}

void FigureView::mouseMoveEvent(QMouseEvent* event) {
  if (_figure.panels.empty())
    return;
  const Pointer at = pointer(*event);
  const QPointF shift = at.position - _last_position;
  if (_drag == Drag::undecided && length_of(shift) >= QApplication::startDragDistance())
    _drag = _figure.dimension == 3 ? Drag::orbit : Drag::pan;
  if (_drag == Drag::pan || _drag == Drag::orbit) {
    if (_drag == Drag::pan)
      _camera.focus += at.viewport.to_world(_last_position) - at.viewport.to_world(at.position);
    else
      _camera.orbit(shift.x() / 120, shift.y() / 120);
    _last_position = at.position;
    _is_navigated = true;
    render_again();
  } else if (_tool != nullptr) {
    _tool->move(at);
  }
  after_tool();
}

void FigureView::mouseReleaseEvent(QMouseEvent* event) {
  if (event->buttons() != Qt::NoButton)
    return;
  if (_tool != nullptr && !_figure.panels.empty()) {
    if (_drag == Drag::tool)
      _tool->release(pointer(*event));
    else if (_drag == Drag::undecided)
      _tool->click(pointer(*event));
  } else if (_tool != nullptr) {
    _tool->cancel();
  }
  _drag = Drag::none;
  after_tool();
}

void FigureView::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
  if (_tool == nullptr || !_tool->double_click())
    fit();
  after_tool();
}

void FigureView::wheelEvent(QWheelEvent* event) {
  if (_figure.panels.empty())
    return;
  const Pointer at = pointer(*event);
  const double zoom = _figure.fitting_camera().span.maxCoeff() / _camera.span.maxCoeff();
  const double factor =
      std::clamp(std::pow(1.2, -event->angleDelta().y() / 120.0), zoom / 1e4, zoom * 1e4);
  // The point under the mouse stays there.
  const Point pivot = at.viewport.to_world(at.position);
  _camera.focus = pivot + factor * (_camera.focus - pivot);
  _camera.span *= factor;
  _is_navigated = true;
  render_again();
}

bool FigureView::event(QEvent* event) {
  if (event->type() == QEvent::ShortcutOverride && _tool != nullptr && _tool->is_mid_gesture() &&
      static_cast<QKeyEvent*>(event)->matches(QKeySequence::Undo)) {
    event->accept();
    return true;
  }
  return QWidget::event(event);
}

void FigureView::keyPressEvent(QKeyEvent* event) {
  const Qt::Key key =
      event->matches(QKeySequence::Undo) ? Qt::Key_Undo : static_cast<Qt::Key>(event->key());
  if (_tool == nullptr || !_tool->key(key))
    event->ignore();
  after_tool();
}

} // namespace rbno::ui
