#pragma once

#include "rbno/physics/conditions.hpp"
#include "rbno/physics/scales.hpp"

namespace rbno::physics {

/// Harmonic extensions of the boundary data, which leave the unknowns with zero boundary values.
/// Both are dimensionless functions of the Space whose fluxes are zero.
struct Lifts {
  Vector dirichlet; ///< w, which interpolates the Dirichlet data
  Vector neumann;   ///< q, whose gradient z has the Neumann data as its weak normal trace
};

/// @param part The mesh in the user's units
/// @param space On the dimensionless mesh
Lifts make_lifts(const mesh::Mesh& part, const fem::Space& space, const Conditions& conditions,
                 const Scales& scales);

/// What the lifts add to the jet in one cell: z to the flux and w to the potential.
/// Shape (points, jet).
Matrix lift_jets(const fem::Space& space, const Lifts& lifts, Index cell,
                 const fem::ReferenceTable& reference);

/// For each dof, whether the boundary conditions hold it at zero: a potential's on the Dirichlet
/// boundary, and a flux's on the rest.
std::vector<bool> fixed_dofs(const fem::Space& space, const Conditions& conditions);

} // namespace rbno::physics
