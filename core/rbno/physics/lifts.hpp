#pragma once

#include "rbno/physics/conditions.hpp"
#include "rbno/physics/scales.hpp"

namespace rbno::physics {

/// Extensions of the boundary data, which leave the unknowns with zero boundary values. All are
/// dimensionless functions of the Space.
struct Lifts {
  Vector dirichlet; ///< The potential w, which interpolates the Dirichlet data
  /// Under the paper's loss, the potential q whose gradient z has the Neumann data as its weak
  /// normal trace. Otherwise zero.
  Vector neumann;
  /// Under the balanced loss, the flux z whose normal trace is the projection of the Neumann data.
  /// Otherwise empty.
  Vector flux;
  /// In a problem with parameters those are zero, and this has w + z of each load case; shape
  /// (dofs, cases). Otherwise null.
  std::shared_ptr<const SparseMatrix> columns;

  /// From solutions to functions of the space that have the boundary data, as far as conforming()
  /// does.
  [[nodiscard]] Matrix added_to(const MatrixView& solutions) const;

  /// The sum of the lifts that lie in the space: w, and z under the balanced loss.
  [[nodiscard]] Vector conforming() const { return flux.size() > 0 ? dirichlet + flux : dirichlet; }
};

/// The lifts of the paper's loss. Each solves Laplace's equation, w with the Dirichlet data alone
/// and q with the Neumann data alone.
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
