#pragma once

// Solutions as the user knows them: lifts added back, in the user's units.

#include "rbno/physics/problem.hpp"
#include "rbno/store/vtu.hpp"

namespace rbno::physics {

struct PointValue {
  Vector u;
  Matrix sigma; ///< Shape (components, dimension): p grad u, or the stress
};

PointValue value_at(const Problem& problem, const Vector& solution, const mesh::CellPoint& point);

/// The point fields `coefficient`, `u`, `sigma` and those that the physics derives, at the
/// element's own degree, and the cell field `loss`. Vectors and tensors are padded to 3D.
store::FieldSet make_fields(const Problem& problem, const Vector& coefficient,
                            const Vector& solution);

} // namespace rbno::physics
