#pragma once

#include "rbno/base/progress.hpp"
#include "rbno/physics/problem.hpp"
#include "rbno/reduce/device.hpp"
#include "rbno/reduce/sampling.hpp"

namespace rbno::reduce {

/// The loss on a reduced basis, tabulated so that a batch of samples costs a few matrix products
/// and no sample needs a matrix of its own.
///
/// It works in coordinates y in which the loss at the field's centre has the Hessian 2 unit I.
/// With h = [y, 1], and rho the coefficient at a point over that at the field's centre,
///
///     loss = unit * (|fixed h|^2 + sum over points of w |flux h + rho potential h|^2),
///
/// where w is 1 for the plain weighting and 1 / rho for the energy weighting. For a piecewise
/// field a point stands for a whole region and the sum is exact. Otherwise the points are a pool
/// drawn from the quadrature rule, and the sum is an unbiased estimate.
///
/// With parameters, rho also has the factor of material_ratios(). The basis then ends with the
/// modes of find_load_modes(), whose weights in y are given by the sample and are not free.
struct ResidualTable {
  /// Shape (r + 1, r): h times this gives the reduced solution.
  Matrix coordinates;
  double unit = 1;
  project::Weighting weighting = project::Weighting::plain;

  FloatMatrix flux;      ///< Shape (terms of a point * points, r + 1); the point varies fastest
  FloatMatrix potential; ///< The same shape and order
  FloatMatrix fixed;     ///< Shape (r + 1, r + 1)

  /// Shape (points, corners). rho is the sum of share * the field's value number `owner`, or of
  /// the share itself where the owner is -1.
  IndexMatrix owners;
  Matrix shares;
  /// How likely each point should be in a smaller sample. Empty where the points are regions,
  /// which are not to be sampled.
  Vector probabilities;

  /// From the load cases' amplitudes, as a row, to the last entries of a reduced solution. This and
  /// the next two are empty without parameters.
  Matrix to_loads;
  Index stressing_loads = 0; ///< How many of those modes, the first ones, cause any flux
  Matrix places;             ///< As material_ratios() takes them; one for each point
  /// Those of the problem. They are not stored with the table.
  std::shared_ptr<const physics::Amplitudes> amplitudes;
  std::shared_ptr<const physics::Materials> materials;

  [[nodiscard]] Index size() const { return coordinates.cols(); }
  [[nodiscard]] Index loads() const { return to_loads.cols(); }
  /// How many of the coordinates, the first ones, a solver or a network has to find.
  [[nodiscard]] Index free_size() const { return size() - loads(); }
  /// The others, for values of shape (samples, the field's values); shape (samples, loads).
  [[nodiscard]] Matrix loads_of(const Matrix& values) const;
  [[nodiscard]] Index points() const { return owners.rows(); }

  /// log rho for values of shape (samples, the field's values); shape (samples, points).
  [[nodiscard]] FloatMatrix log_ratios(const Matrix& values) const;
  /// About `count` of the points, or all of them where they are regions.
  [[nodiscard]] PointSample sample(Index count, Random& random) const;
};

/// The usual size of the pool.
inline constexpr Index pool_points = 16384;

/// Tabulates a problem's loss on a basis.
/// @param basis Shape (dofs, r)
/// @param origin The reduced solution at y = 0. Under the balanced loss it is moved on from there
/// to the minimiser at the field's centre, which satisfies the heavy terms
/// @param pool How many points to keep at most
ResidualTable make_table(const physics::Problem& problem, const field::Field& field,
                         const MatrixView& basis, const Vector& origin, Random& random,
                         Index pool = pool_points, const Progress& progress = {},
                         const Device& device = {});

} // namespace rbno::reduce
