#pragma once

#include "rbno/fem/space.hpp"
#include "rbno/project/project.hpp"

#include <functional>

namespace rbno::physics {

/// An integrand that is a sum of squares of linear functions of the jet (see fem::JetLayout). With
/// each row split into its flux half F_i and its potential half G_i, it is
///
///     sum over i of (a F_i . flux jet + b G_i . potential jet)^2.
///
/// In the first `weighted` rows, (a, b) depends on the coefficient p: it is (1, p) for the plain
/// weighting and (p^-1/2, p^1/2) for the energy weighting. In the other rows a = b = 1.
struct Form {
  Matrix rows; ///< Shape (squares, jet)
  Index weighted = 0;
  project::Weighting weighting = project::Weighting::plain;
  /// Of this many last rows, only the projection on each cell's polynomials of `moment_degree`
  /// counts.
  Index moments = 0;
  int moment_degree = 0;

  /// Which terms on the boundary go with it, where conditions are imposed weakly.
  enum class Kind { other, loss, energy_norm, potential_energy };
  Kind kind = Kind::other;
};

/// A scalar to show beside the solution.
struct DerivedField {
  std::string name;
  /// From the flux at one point, of shape (components, dimension).
  std::function<double(const Matrix&)> value;
  /// The value is the length of these rows times the flux, which is flattened row by row and
  /// followed by any transverse stress.
  Matrix rows;
};

/// All that the engine knows of one kind of equation: its first-order system, as constant matrices
/// that act on the jet. diffusion.cpp is the shortest example.
struct Physics {
  fem::JetLayout layout;
  /// Applied to the jet with lifts and sources added, this is the least-squares residual: the
  /// constitutive rows, which are the weighted ones, then a balance for each component, then any
  /// more.
  Form loss;
  /// The norm of the POD and of errors: that of H(div) x H1, or under the balanced loss the energy
  /// norm.
  Form norm;
  /// The source f2 in -div(p grad u) = f2 + div f1: one formula per component, or none.
  std::vector<project::Expression> source;
  /// The source f1 there: one formula per component and axis, or none.
  std::vector<project::Expression> source_flux;
  /// Whether u scales with the length, as a displacement does.
  bool potential_is_length = false;
  /// The potentials that cause no flux, at one point; shape (components, motions).
  std::function<Matrix(const Point&)> free_motions;
  /// The remedy to tell the user if the Dirichlet conditions leave such a motion free.
  std::string how_to_hold;
  std::vector<DerivedField> derived;
  /// Picks the skew part out of either half of the jet: that of a flux which has to be symmetric,
  /// or the rotation. Shape (rotations, jet / 2); empty if there is none.
  Matrix skew;
  /// The material's resistance to a small disturbance, for p = 1: the shear modulus in elasticity.
  double stiffness = 1;
  /// Whether balance() has made the loss and the norm.
  bool is_balanced = false;
  /// From the flux, as a DerivedField takes it, to the stress in 3D: xx, yy, zz, yx, zx and zy.
  /// Empty if the flux is no stress.
  Matrix stress;
  /// Whether sigma_zz is a reading of its own, since it does not follow from the others alone.
  bool has_transverse_stress = false;

  /// How many readings a point has; observable.hpp defines them.
  [[nodiscard]] Index readings() const {
    return layout.size() / 2 + (has_transverse_stress ? 1 : 0);
  }
};

/// One overload for each kind of equation. They give the loss of Qiu, Dahmen and Chen
/// (arXiv:2512.21319), called the paper's loss; balance() turns it into the balanced one.
/// @throws InputError
Physics create(const project::Diffusion& settings, int dimension);
Physics create(const project::Elasticity& settings, int dimension);

Physics make_physics(const project::Physics& settings, int dimension);

/// Elasticity for C = I, which a project's Materials then multiply.
Physics create_for_materials(project::Elasticity settings, int dimension);

/// The L2 norm of the flux and the potential.
Form l2_norm(fem::JetLayout layout);

/// @throws InputError naming `key`, unless `vector` is empty or has one entry per dimension
void require_vector(std::span<const project::Expression> vector, int dimension,
                    const std::string& key);

} // namespace rbno::physics
