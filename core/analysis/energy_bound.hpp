#pragma once

#include "rbno/physics/problem.hpp"

namespace rbno::analysis {

/// What the energy norm of the error of u cannot exceed. That norm is the root of the integral of
/// p |grad u|^2, in the user's units.
struct EnergyError {
  double constitutive = 0; ///< The part from sigma - p grad u
  double balance = 0;      ///< The part from div sigma + f
  double energy = 0;       ///< The same norm of the answer's u

  [[nodiscard]] double bound() const { return constitutive + balance; }
  [[nodiscard]] double relative() const { return bound() == 0 ? 0 : bound() / energy; }
};

/// The Prager-Synge majorant for diffusion. It holds for any function of the space and any positive
/// coefficient, against the exact solution for the boundary data that the lifts carry.
class EnergyBound {
public:
  /// Nothing unless the problem is one of diffusion, and its Friedrichs constant can be bounded.
  /// That takes a small part of the time of one solution.
  static std::optional<EnergyBound> make(const physics::Problem& problem);

  /// In the user's unit of length.
  [[nodiscard]] double friedrichs_constant() const { return _friedrichs * _scales.length; }

  /// For each column, on one thread. Threads may call this at once.
  [[nodiscard]] std::vector<EnergyError> operator()(const Matrix& coefficients,
                                                    const Matrix& solutions) const;

private:
  EnergyBound(const physics::Problem& problem, double friedrichs);

  physics::Integrand _residuals; ///< The loss with the plain weighting, which its rule is exact for
  physics::Scales _scales;
  double _friedrichs;
};

} // namespace rbno::analysis
