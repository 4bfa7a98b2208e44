#include "ui/editor/segment_picker.hpp"

#include "ui/figures/boundaries.hpp"

#include "rbno/project/edges.hpp"

#include <QLineF>

namespace rbno::ui {

SegmentPicker::SegmentPicker(std::shared_ptr<const Part> part)
    : _part(std::move(part)), _segment_of(_part->mesh.facets.size()) {
  const auto& boundaries = _part->mesh.boundaries;
  // A split edge may be as small as its one visible segment, whose name is the longer. A face
  // of a CAD file may have both a number and a name.
  std::vector<std::string> names = mesh::names(boundaries);
  std::ranges::stable_sort(names, {}, [&](const std::string& name) {
    return std::tuple(-std::ssize(boundaries.at(name)), !is_numbered(name), name.size());
  });
  for (const std::string& name : names) {
    for (const std::int32_t facet : boundaries.at(name))
      _segment_of[facet] = name;
  }
}

std::optional<Index> SegmentPicker::facet_at(const Pointer& pointer) const {
  if (_part->mesh.dimension == 3) {
    const std::optional<Hit> hit = pick(*_part->surface, pointer.viewport, pointer.position);
    return hit ? std::optional(hit->triangle) : std::nullopt;
  }
  std::optional<Index> nearest;
  double least = boundary_reach;
  for (std::int32_t facet = 0; facet < std::ssize(_segment_of); ++facet) {
    const QLineF line = facet_on_screen(pointer.viewport, _part->mesh, facet);
    const project::Edge edge{.curve =
                                 project::Line{{line.x1(), line.y1()}, {line.x2(), line.y2()}}};
    if (const double distance = edge.distance({pointer.position.x(), pointer.position.y()});
        distance < least)
      std::tie(least, nearest) = std::pair(distance, facet);
  }
  return nearest;
}

std::optional<std::string> SegmentPicker::at(const Pointer& pointer) const {
  const std::optional<Index> facet = _part ? facet_at(pointer) : std::nullopt;
  return facet ? std::optional(_segment_of[*facet]) : std::nullopt;
}

} // namespace rbno::ui
