#pragma once

#include "ui/jobs/findings.hpp"
#include "ui/views/tool.hpp"

namespace rbno::ui {

/// In pixels: how near the mouse must come to the boundary.
inline constexpr double boundary_reach = 12;

/// Finds the smallest named part of the boundary under the mouse.
class SegmentPicker {
public:
  SegmentPicker() = default;
  explicit SegmentPicker(std::shared_ptr<const Part> part);

  /// Nothing off the boundary, and an empty name where the mesh has none.
  [[nodiscard]] std::optional<std::string> at(const Pointer& pointer) const;

private:
  [[nodiscard]] std::optional<Index> facet_at(const Pointer& pointer) const;

  std::shared_ptr<const Part> _part;
  std::vector<std::string> _segment_of; ///< By facet
};

} // namespace rbno::ui
