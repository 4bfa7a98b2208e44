#pragma once

#include "rbno/physics/problem.hpp"

namespace rbno::analysis {

/// How far a solution is from equilibrium, whatever its loss says.
struct Disequilibrium {
  double imbalance = 0; ///< The sum of the loads and the reactions, over the size of the loads
  /// The error of u in energy, relative to the exact u, is at least this. It follows from the work
  /// that the loads and the stress of u leave over on u°, which the exact solution makes zero.
  double least_error = 0;
  /// Whether u is a constant or a rigid motion, so that every relative error is round-off.
  bool is_at_rest = false;
};

/// Tests solutions against the weak form of the equation. Threads may share it.
class EquilibriumCheck {
public:
  explicit EquilibriumCheck(const physics::Problem& problem);

  /// For each column, on one thread.
  [[nodiscard]] std::vector<Disequilibrium> operator()(const Matrix& coefficients,
                                                       const Matrix& solutions) const;

private:
  /// The rows of the potential's energy, and then each entry of the jet.
  physics::Integrand _jets;
  Vector _dirichlet_lift;
  double _loads = 0; ///< The sum of their sizes, cell by cell
};

} // namespace rbno::analysis
