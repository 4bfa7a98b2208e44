#pragma once

#include "rbno/project/expression.hpp"

#include <array>
#include <map>

namespace rbno::project {

/// A key of the project file that holds formulas. Conditions and equations list theirs, and the
/// reader, the hash of a run and the Studio's forms go by those lists.
struct Key {
  enum class Shape {
    scalar,
    vector, ///< One formula per axis
    tensor, ///< One formula, one per axis, or a symmetric matrix row by row
  };
  enum class Role {
    load,     ///< The solution is linear in it
    material, ///< It changes how the part responds to loads
  };

  std::string name;
  std::string title;                ///< For people, such as "Film coefficient"
  std::array<std::string, 2> units; ///< In a project in m, and in one in mm
  Role role = Role::load;
  Shape shape = Shape::scalar;
};

/// The formulas of the keys that are given, by name.
using Values = std::map<std::string, std::vector<Expression>>;

} // namespace rbno::project
