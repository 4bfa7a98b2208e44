#pragma once

#include "ui/scene/surface.hpp"

namespace rbno::ui {

/// A plane across one axis of a solid.
struct Cut {
  int axis = 0;
  double position = 0;
  /// Whether to show the plane alone. A clip also shows the material behind it, as the first camera
  /// sees it.
  bool is_slice = false;
};

/// What can be seen of a solid after the cut; null if that is nothing.
/// @param nodes The points of a store::FieldSet of that degree
std::shared_ptr<const Surface> cut_surface(const mesh::Mesh& mesh, const Points& nodes, int degree,
                                           const Cut& cut);

} // namespace rbno::ui
