#pragma once

// Solutions as the user knows them: lifts added back, in the user's units.

#include "rbno/physics/problem.hpp"
#include "rbno/store/vtu.hpp"

namespace rbno::physics {

struct PointValue {
  Vector u;     ///< One entry for each component
  Matrix sigma; ///< Shape (components, dimension): p grad u, or the stress
};

/// u and sigma at one point of the mesh.
PointValue value_at(const Problem& problem, const Vector& solution, const mesh::CellPoint& point);

/// The point field `coefficient` alone, with a component for each column of `coefficients`. It is
/// the field times the modulus of any material.
store::FieldSet make_coefficient_fields(const Problem& problem, const Matrix& coefficients,
                                        int degree);

/// `u`, `sigma`, what the physics derives and any principal stresses, with vectors and tensors
/// padded to 3D.
/// @param readings Shape (points, readings), as observable.hpp defines them
std::vector<store::NamedField> to_point_fields(const Physics& physics, const Matrix& readings);

/// The point field `coefficient`, those of to_point_fields(), and the cell field `loss`.
/// @param degree The degree of the VTK cells; by default the lowest that holds the solution exactly
store::FieldSet make_fields(const Problem& problem, const Vector& coefficient,
                            const Vector& solution, std::optional<int> degree = std::nullopt);

} // namespace rbno::physics
