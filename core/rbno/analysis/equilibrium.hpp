#pragma once

#include "rbno/physics/problem.hpp"

namespace rbno::physics {
class GalerkinFactor;
}

namespace rbno::analysis {

/// How far a solution is from equilibrium, whatever its loss says.
struct Disequilibrium {
  double imbalance = 0; ///< The sum of the loads and the reactions, over the size of the loads
  /// The error of u in energy, relative to the exact u, is at least this.
  double least_error = 0;
  /// Whether u is a constant or a rigid motion, so that every relative error is round-off.
  bool is_at_rest = false;
};

/// Tests solutions against the weak form of the equation. Threads may share it. It is for a
/// loss that is_simple().
///
/// With a the energy product and l the work of the loads, any v that the supports allow gives
///
///     |u - exact| >= |l(v) - a(u, v)| / |v|    in the energy norm.
///
/// For v it takes the Galerkin response to that residual at the field's centre, which makes the
/// bound nearly the distance to Galerkin elements.
class EquilibriumCheck {
public:
  EquilibriumCheck(const physics::Problem& problem, const field::Field& field);

  /// For each column, on one thread.
  [[nodiscard]] std::vector<Disequilibrium> operator()(const Matrix& coefficients,
                                                       const Matrix& solutions) const;

private:
  void assemble_loads(const physics::Problem& problem);

  physics::Integrand _energy; ///< The energy of the potential
  Vector _dirichlet_lift;
  Vector _loads;         ///< The loads' work on each basis function
  Matrix _divergences;   ///< Shape (components, dofs): the integral of each dof's div sigma
  Vector _resultant;     ///< What the lifts and sources add to those integrals
  double _load_size = 0; ///< The sum of the loads' sizes, cell by cell
  std::shared_ptr<const physics::GalerkinFactor> _stiffness; ///< Null if it cannot be made
};

} // namespace rbno::analysis
