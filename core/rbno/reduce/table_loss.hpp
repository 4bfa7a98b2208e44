#pragma once

#include "rbno/reduce/table.hpp"

namespace rbno::reduce {

/// The loss that a ResidualTable defines, on the CPU and without LibTorch. Coordinates y have the
/// shape (samples, r), and the ratios rho the shape (samples, points). Results are in the table's
/// unit. Threads may share it.
class TableLoss {
public:
  /// The table must outlive it.
  /// @param weights One for each of the table's points; by default ones
  explicit TableLoss(const ResidualTable& table, const Vector& weights = {});

  [[nodiscard]] Vector losses(const FloatMatrix& y, const FloatMatrix& ratios) const;
  /// Solves H y = right for each sample by conjugate gradients, H being half of its Hessian in
  /// the free coordinates.
  /// @param tolerance The norm of the residual at which a sample is done
  [[nodiscard]] FloatMatrix solve(const FloatMatrix& right, const FloatMatrix& ratios,
                                  double tolerance) const;

private:
  /// flux h + rho potential h; shape (samples, terms of a point * points).
  [[nodiscard]] FloatMatrix residuals(const FloatMatrix& h, const FloatMatrix& ratios) const;
  /// The table's w, times the points' weights; shape (samples, points).
  [[nodiscard]] FloatMatrix weights(const FloatMatrix& ratios) const;
  /// H y.
  [[nodiscard]] FloatMatrix apply_matrix(const FloatMatrix& y, const FloatMatrix& ratios) const;

  const ResidualTable& _table;
  Eigen::RowVectorXf _weights;
};

} // namespace rbno::reduce
