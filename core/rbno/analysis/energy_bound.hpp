#pragma once

#include "rbno/physics/problem.hpp"

namespace rbno::analysis {

/// An error in the energy norm, the root of the integral of p |grad u|^2, in the user's units.
struct EnergyError {
  double bound = 0;  ///< What the error of u cannot exceed
  double energy = 0; ///< The norm of the answer's u

  [[nodiscard]] double relative() const { return bound == 0 ? 0 : bound / energy; }
};

/// A guaranteed bound on the error in diffusion, after Prager and Synge (1947). For a flux sigma
/// that meets the Neumann data, with C_F the Friedrichs constant,
///
///     |p^1/2 grad(u - exact)| <= |p^-1/2 (sigma - p grad u)| + C_F / sqrt(min p) |div sigma + f|.
///
/// A second bound gives C_F only the cells' means of div sigma + f, and the rest each cell's
/// Poincare constant h / pi. The lesser of the two counts; docs/answers.md derives both.
///
/// Convection adds its residual to the first norm, and the integral of h u^2 to the energy.
///
/// It holds for any function of the space and any positive coefficient, against the exact solution
/// for the coefficient and the Dirichlet values as the mesh takes them.
class EnergyBound {
public:
  /// Nothing unless the problem is one of diffusion, and the memory holds two factorisations that
  /// are each much smaller than that of a solution.
  /// @param part The mesh in the user's units
  static std::optional<EnergyBound> make(const physics::Problem& problem, const mesh::Mesh& part);

  /// In the user's unit of length.
  [[nodiscard]] double friedrichs_constant() const { return _friedrichs * _scales.length; }

  /// For each column, on one thread. Threads may call this at once.
  [[nodiscard]] std::vector<EnergyError> operator()(const Matrix& coefficients,
                                                    const Matrix& solutions) const;

private:
  struct Sums;
  void add_cells(const Matrix& coefficients, const Matrix& functions, Sums& sums) const;
  void add_facets(const Matrix& coefficients, const Matrix& functions, Sums& sums) const;

  EnergyBound(const physics::Problem& problem, const mesh::Mesh& part, double friedrichs,
              Vector springs);

  /// The loss with the plain weighting, which its rule is exact for, and without the lift z.
  physics::Integrand _residuals;
  Vector _flux_lift; ///< The conforming flux that stands in for z
  Vector _poincare;  ///< The Poincare constant of each cell, h / pi
  /// What the projection misses of each cell's Neumann data, times the constant of the trace; a
  /// column for each load case.
  Matrix _missed_loads;
  Vector _springs; ///< The film coefficient that C_F is for, on each of Mesh::facets
  physics::Scales _scales;
  double _friedrichs;
  physics::Lifts _lifts;
};

} // namespace rbno::analysis
