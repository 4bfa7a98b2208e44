#pragma once

#include "rbno/project/project.hpp"
#include "rbno/project/registry.hpp"

namespace rbno::project {

/// A `type` of boundary condition beside `dirichlet` and `neumann`. Each is a file in conditions/.
struct ConditionType {
  std::string name;
  std::string title;     ///< For people
  bool is_elastic;       ///< Whether it is for displacements, and not for a single unknown
  std::vector<Key> keys; ///< All must be given
  BoundaryType type;     ///< What it comes down to
  /// Sets the boundary's `value`, which already has a zero for each component, and for a Robin
  /// condition its `coefficient`. May be null.
  void (*state)(const Values& settings, Boundary& boundary) = nullptr;
};

using ConditionTypes = Registry<ConditionType>;

/// The condition with the `value` and the `coefficient` that its kind gives it.
Boundary stated(Boundary boundary, int components);

} // namespace rbno::project
