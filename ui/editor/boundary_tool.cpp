#include "ui/editor/boundary_tool.hpp"

#include "ui/editor/grid.hpp"
#include "ui/editor/sketch_edits.hpp"
#include "ui/figures/boundaries.hpp"
#include "ui/scene/marks.hpp"

#include <QPainter>

namespace rbno::ui {
namespace {

/// Where on an edge a split near `point` should go: on a line of the grid, or at a round angle.
double round_fraction(const project::Edge& edge, const Position& point, const Pointer& pointer) {
  const bool is_free = pointer.modifiers.testFlag(Qt::ShiftModifier);
  const auto* line = std::get_if<project::Line>(&edge.curve);
  if (line == nullptr) {
    const double parts = is_free ? 360 : 24;
    return std::round(parts * edge.nearest(point)) / parts;
  }
  const Position along = line->to - line->from;
  const Index axis = std::abs(along.x()) >= std::abs(along.y()) ? 0 : 1;
  return (Grid(pointer.viewport).round(edge.at(edge.nearest(point))[axis], is_free) -
          line->from[axis]) /
         along[axis];
}

} // namespace

BoundaryTool::BoundaryTool(Document& document, const Inspector& inspector) : _document(document) {
  connect(&document, &Document::replaced, this, [this] { _selected.clear(); });
  connect(&document, &Document::lock_changed, this, [this] { set_splitting(false); });
  connect(&inspector, &Inspector::changed, this,
          [this, &inspector] { follow_part(inspector.findings().part); });
}

void BoundaryTool::follow_part(const std::shared_ptr<const Part>& part) {
  _sketch = sketch_of(_document.settings());
  if (part == _part)
    return;
  _part = part;
  leave();
  if (!_part)
    return;
  _picker = SegmentPicker(_part);
  const auto& boundaries = _part->mesh.boundaries;
  std::erase_if(_selected, [&](const std::string& name) { return !boundaries.contains(name); });
}

void BoundaryTool::select(Segments segments) {
  _selected = std::move(segments);
  Q_EMIT changed();
}

void BoundaryTool::set_splitting(bool splitting) {
  _is_splitting = splitting;
  leave();
  Q_EMIT changed();
}

std::optional<BoundaryTool::Split> BoundaryTool::split_at(const Pointer& pointer) const {
  const Position point = pointer.viewport.to_world(pointer.position).head<2>();
  std::optional<Split> nearest;
  double least = boundary_reach * pointer.viewport.pixel();
  for (int i = 0; _sketch && i < std::ssize(_sketch->shapes); ++i) {
    const project::Shape& shape = _sketch->shapes[i];
    for (const project::Edge& edge : project::edges_of(shape.outline)) {
      if (edge.distance(point) >= least ||
          !_part->mesh.boundaries.contains(project::whole_name(shape, edge.name)))
        continue;
      const double fraction = tidy(round_fraction(edge, point, pointer), 6);
      const bool is_new = std::ranges::any_of(
          project::segments_of(shape, edge.name), [&](const project::Segment& segment) {
            return segment.from + 1e-4 < fraction && fraction < segment.to - 1e-4;
          });
      if (is_new)
        std::tie(least, nearest) = std::pair(edge.distance(point), Split{i, edge, fraction});
    }
  }
  return nearest;
}

void BoundaryTool::move(const Pointer& pointer) {
  leave();
  _mouse = pointer.position;
  if (!_part)
    return;
  if (_is_splitting) {
    _split = split_at(pointer);
  } else if (const std::optional<std::string> segment = _picker.at(pointer)) {
    _is_over_boundary = true;
    _hovered = *segment;
  }
}

void BoundaryTool::leave() {
  _hovered.clear();
  _is_over_boundary = false;
  _split.reset();
}

void BoundaryTool::click(const Pointer& pointer) {
  move(pointer);
  if (_split && _sketch) {
    const Split split = *_split;
    std::vector<double> fractions = _sketch->shapes[split.shape].splits[split.edge.name];
    fractions.push_back(split.fraction);
    _selected.clear();
    _document.edit(tr("Split edge"), [&](Settings& settings) {
      set_splits(settings, split.shape, split.edge.name, fractions);
    });
    set_splitting(false);
  } else if (!_is_splitting) {
    Segments segments = pointer.modifiers.testAnyFlags(Qt::ControlModifier | Qt::ShiftModifier)
                            ? _selected
                            : Segments();
    if (!_hovered.empty() && std::erase(segments, _hovered) == 0)
      segments.push_back(_hovered);
    select(segments);
  }
}

bool BoundaryTool::key(Qt::Key key) {
  if (key == Qt::Key_Escape && _is_splitting)
    set_splitting(false);
  else if (key == Qt::Key_Escape)
    select({});
  else if (key == Qt::Key_Delete)
    _document.edit(tr("Remove condition"), [this](Settings& settings) {
      move_segments(settings, _selected, std::nullopt);
    });
  return key == Qt::Key_Escape || key == Qt::Key_Delete;
}

Qt::CursorShape BoundaryTool::cursor() const {
  if (_is_splitting)
    return Qt::CrossCursor;
  return _hovered.empty() ? Qt::ArrowCursor : Qt::PointingHandCursor;
}

void BoundaryTool::paint(QPainter& painter, const Viewport& viewport, const Panel& panel,
                         const Theme& theme) const {
  if (!_part)
    return;
  const bool is_flat = _part->mesh.dimension == 2;
  const auto light = [&](const std::string& name, float opacity) {
    if (const auto found = _part->mesh.boundaries.find(name); found != _part->mesh.boundaries.end())
      paint_facets(painter, viewport, *_part, found->second,
                   translucent(theme.accent, is_flat ? opacity : 2.5F * opacity), is_flat ? 13 : 4);
  };
  for (const std::string& name : _selected)
    light(name, 0.4F);
  light(_hovered, 0.2F);
  // The glow goes behind the conditions' own colours.
  if (!_selected.empty() || !_hovered.empty())
    panel.overlays.front()(painter, viewport, theme);

  for (const project::Shape& shape : _sketch ? _sketch->shapes : std::vector<project::Shape>()) {
    for (const project::Edge& edge : project::edges_of(shape.outline)) {
      const std::vector<project::Segment> segments = project::segments_of(shape, edge.name);
      for (const project::Segment& segment : segments) {
        if (segment.from > 0 || (segments.size() > 1 && edge.name == "rim"))
          paint_handle(painter, viewport.to_screen(to_point(edge.at(segment.from))), theme);
      }
    }
    if (_is_splitting && shape.role != project::Role::region)
      painter.strokePath(path_of(shape.outline, viewport), QPen(theme.quiet, 1, Qt::DotLine));
  }
  if (_split) {
    const Position point = _split->edge.at(_split->fraction);
    paint_handle(painter, viewport.to_screen(to_point(point)), theme, true);
    const double grain = 1e-3 * round_step(viewport.pixel());
    const auto coordinate = [&](double value) {
      return format_number(grain * std::round(value / grain));
    };
    paint_tag(painter, _mouse,
              tr("Split at (%1, %2)").arg(coordinate(point.x()), coordinate(point.y())),
              viewport.rect, theme);
  } else if (_is_over_boundary) {
    QString text = _hovered.empty() ? tr("The file gives this part no name") : qt(_hovered);
    if (const std::optional<int> group = group_of(_document.settings(), _hovered))
      text += '\n' + describe_condition(_document.settings(), *group);
    paint_tag(painter, _mouse, text, viewport.rect, theme);
  }
}

} // namespace rbno::ui
