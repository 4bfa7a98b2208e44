#pragma once

#include "rbno/analysis/reduced_quantities.hpp"
#include "rbno/analysis/surrogate.hpp"
#include "rbno/reduce/sampled_loss.hpp"

namespace rbno::analysis {

/// A first look at the network's answer.
struct Preview {
  Matrix readings; ///< Shape (vertices, readings), as physics::vertex_readings() has them, and any
                   ///< sigma_zz
  Vector quantities;        ///< Rough for those without a map
  double relative_estimate; ///< From a sample of points
};

/// Under the balanced loss, a reduced solution's energy is its loss plus twice the work of its
/// flux on its gradient. By the balance that work is affine in the solution, and no coefficient
/// enters it. This is the m for which twice the work is [reduced, 1] * m. It is for a project
/// without parameters.
Vector work_map(const Surrogate& surrogate);

/// Answers fast enough to follow a hand, because it forms no finite element function: it keeps the
/// basis at the vertices, in single precision. Only a network that gives values at the vertices
/// takes a pass over the mesh. Threads may share it.
class Previewer {
public:
  /// Both must outlive it. Takes a pass over the basis.
  Previewer(const Surrogate& surrogate, std::span<const Quantity> quantities);

  [[nodiscard]] Preview operator()(const Vector& coefficient) const;

private:
  [[nodiscard]] double find_loss(const Vector& coefficient, const Matrix& values,
                                 const Matrix& reduced) const;
  /// Twice the work of the flux on the gradient.
  [[nodiscard]] double find_work(const Matrix& reduced) const;

  const Surrogate& _surrogate;
  ReducedQuantities _quantities;
  reduce::SampledLoss _loss;
  FloatMatrix _slopes; ///< Shape (r, vertices * readings)
  Vector _offsets;
  Vector _work;      ///< From work_map(); empty under the paper's loss, and with parameters
  Matrix _load_work; ///< With parameters, the work is reduced * this * its loads
  bool _is_tabulated;
};

} // namespace rbno::analysis
