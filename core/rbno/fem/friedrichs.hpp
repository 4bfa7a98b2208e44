#pragma once

#include "rbno/mesh/mesh.hpp"

namespace rbno::fem {

/// An upper bound of the Friedrichs constant: the least C with |v| <= C |grad v| in L2 for all v
/// that vanish on some facets of the boundary. In d dimensions,
///
///     C^2 <= 1 / lambda + (1 / pi^2 + 1 / (2 d (d + 1) (d + 2))) h^2,
///
/// where lambda is the least eigenvalue of the Laplacian for Crouzeix-Raviart elements and h is the
/// largest diameter of a cell. Bounds of this kind are due to Carstensen and Gedicke (2014) and Liu
/// (2015); docs/answers.md has the proof.
/// @param fixed For each of Mesh::facets, whether v vanishes there. Each connected part of the mesh
/// needs one such facet
/// @throws FactorTooLarge
double bound_friedrichs_constant(const mesh::Mesh& mesh, const std::vector<bool>& fixed);

/// The same with |grad v|^2 plus the integral of spring * v^2 over the boundary on the right. A
/// facet with a spring holds its part as a fixed one does.
/// @param springs One for each of Mesh::facets, or none
double bound_friedrichs_constant(const mesh::Mesh& mesh, const std::vector<bool>& fixed,
                                 const Vector& springs);

} // namespace rbno::fem
