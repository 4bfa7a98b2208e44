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

/// The point field `coefficient` alone, with a component for each column of `coefficients`.
store::FieldSet make_coefficient_fields(const Problem& problem, const Matrix& coefficients,
                                        int degree);

/// The point fields `coefficient`, `u`, `sigma` and those that the physics derives, and the cell
/// field `loss`. Vectors and tensors are padded to 3D.
/// @param degree Of the cells; by default the lowest that holds the solution exactly
store::FieldSet make_fields(const Problem& problem, const Vector& coefficient,
                            const Vector& solution, std::optional<int> degree = std::nullopt);

} // namespace rbno::physics
