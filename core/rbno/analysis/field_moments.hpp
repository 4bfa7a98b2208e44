#pragma once

#include "rbno/base/progress.hpp"
#include "rbno/physics/sampler.hpp"
#include "rbno/store/vtu.hpp"

namespace rbno::analysis {

/// The mean and the variance at each node; shape (nodes, readings + derived fields).
struct Moments {
  Matrix mean;
  Matrix variance;
};

/// Running sums for the mean and the covariance of the reduced solutions of many samples.
class ReducedSums {
public:
  /// How many samples give the fields that are not linear in the solution.
  static constexpr Index kept = 1024;

  /// @param reduced Shape (n, r)
  void add(const Matrix& reduced);

  /// The first samples themselves.
  [[nodiscard]] const Matrix& leading() const { return _leading; }
  [[nodiscard]] Vector mean() const;
  [[nodiscard]] Matrix covariance() const;

private:
  double _count = 0;
  Matrix _leading;
  Vector _sum; ///< Of the samples less the first, as is the next
  Matrix _products;
};

/// Sums over solutions of one problem, at the points of a store::FieldSet. It works on one thread.
class MomentSums {
public:
  MomentSums(const physics::Problem& problem, int degree);

  /// @param solutions Shape (dofs, n)
  /// @param samples Theirs, if the physics has a transverse stress
  void add(const MatrixView& solutions, const MatrixView& samples = Matrix());
  /// The moments of the solutions added, which must be at least two.
  [[nodiscard]] Moments moments() const;

  /// Overwrites the readings' columns with the moments of solutions in a basis. The readings are
  /// linear, so those follow from the mean and the covariance of the reduced solutions.
  void transform(const MatrixView& basis, const Vector& mean, const Matrix& covariance,
                 Moments& result, const Heartbeat& heartbeat) const;

private:
  physics::Sampler _sampler;
  std::vector<physics::DerivedField> _derived;
  Index _count = 0;
  /// The first solution's values, which the sums leave out so that they do not cancel.
  Matrix _shifts;
  Matrix _sums;
  Matrix _squares;
};

/// The point fields of a solution, each with `mean_`, `std_` and `bias_` before its name.
/// @param predicted, exact The controls' moments, whose difference corrects the surrogate's; may be
/// empty
std::vector<store::NamedField> to_point_fields(const physics::Physics& physics,
                                               const Moments& surrogate, const Moments& predicted,
                                               const Moments& exact);

} // namespace rbno::analysis
