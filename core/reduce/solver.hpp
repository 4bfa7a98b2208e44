#pragma once

#include "rbno/reduce/device.hpp"
#include "rbno/reduce/table.hpp"

namespace rbno::reduce {

class TensorTable;

/// Minimises the loss over the whole mesh within a reduced basis, without forming its matrix.
///
/// Conjugate gradients on the whole mesh, in double precision, are preconditioned by conjugate
/// gradients on the table. Those are nearly exact, so two or three passes over the mesh suffice.
class ReducedSolver {
public:
  /// Every argument but the device must outlive the solver.
  ReducedSolver(const physics::Integrand& loss, const field::Field& field, const MatrixView& basis,
                const ResidualTable& table, const Device& device);

  /// Several threads may call this at once.
  /// @param coefficients Shape (sites, n)
  /// @param solutions Shape (n, r): first guesses of the coefficients in the basis
  /// @param tolerance Stop when the loss is expected to fall by less than this share of itself
  [[nodiscard]] Matrix solve(const Matrix& coefficients, Matrix solutions,
                             const Heartbeat& heartbeat = {}, double tolerance = 1e-3) const;

private:
  /// Applies the inverse of each sample's tabulated matrix to its row.
  [[nodiscard]] Matrix precondition(const Matrix& residuals, const FloatMatrix& log_ratios) const;

  const physics::Integrand& _loss;
  const field::Field& _field;
  MatrixView _basis;
  const ResidualTable& _table;
  std::string _device;
  std::shared_ptr<const TensorTable> _tensors;
};

} // namespace rbno::reduce
