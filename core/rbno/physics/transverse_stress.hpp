#pragma once

#include "rbno/physics/materials.hpp"
#include "rbno/physics/problem.hpp"

namespace rbno::physics {

/// sigma_zz in plane strain, by each material's project::TransverseLaw. It depends on the sample as
/// well as on the solution. This is scratch space for one thread.
class TransverseStress {
public:
  /// The problem must have Physics::has_transverse_stress. It need not outlive this.
  explicit TransverseStress(const Problem& problem);

  /// Turns sigma_xx + sigma_yy into sigma_zz.
  /// @param traces Shape (points, n)
  /// @param samples n columns, one for all, or none for the centre
  void operator()(Index cell, const Points& reference, const MatrixView& samples,
                  Eigen::Ref<Matrix> traces);

private:
  std::shared_ptr<const fem::Space> _space;
  std::shared_ptr<const Materials> _materials;
  field::Location _location;
  Matrix _centre;
  std::vector<std::array<project::Evaluator, 2>> _laws; ///< The ratio and the offset
};

} // namespace rbno::physics
