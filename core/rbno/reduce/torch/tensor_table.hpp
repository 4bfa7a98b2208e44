#pragma once

#include "rbno/reduce/table.hpp"
#include "rbno/reduce/torch/tensor.hpp"

namespace rbno::reduce {

/// A ResidualTable on a device. Coordinates y have the shape (samples, r), and logarithms of
/// ratios the shape (samples, points). Results are in the table's unit.
class TensorTable {
public:
  /// On the CPU it shares the table's memory, so the table must outlive it.
  TensorTable(const ResidualTable& table, at::Device device);

  /// The table of some of its points.
  [[nodiscard]] TensorTable select(const PointSample& sample) const;

  /// The loss of each sample; differentiable in y.
  [[nodiscard]] at::Tensor losses(const at::Tensor& y, const at::Tensor& log_ratios) const;

  /// Half of each sample's Hessian times its y.
  [[nodiscard]] at::Tensor apply_matrix(const at::Tensor& y, const at::Tensor& log_ratios) const;

  /// The inverse of apply_matrix(), by conjugate gradients.
  /// @param tolerance The norm of the residual at which a sample is done
  [[nodiscard]] at::Tensor solve(const at::Tensor& right, const at::Tensor& log_ratios,
                                 double tolerance) const;

  /// The least loss that any y gives each sample.
  /// @param loads The coordinates that are not free, if there are any
  [[nodiscard]] at::Tensor least_losses(const at::Tensor& log_ratios,
                                        const at::Tensor& loads = {}) const;

private:
  /// For h = [y, 0] this is apply_matrix(), and for h = [y, 1] half the gradient at y.
  [[nodiscard]] at::Tensor apply_padded(const at::Tensor& h, const at::Tensor& log_ratios) const;

  struct Residuals {
    at::Tensor terms;   ///< Shape (samples, terms, points)
    at::Tensor ratios;  ///< Shape (samples, 1, points)
    at::Tensor weights; ///< Broadcasts to the shape of the ratios
  };
  [[nodiscard]] Residuals residuals(const at::Tensor& h, const at::Tensor& log_ratios) const;

  project::Weighting _weighting;
  at::Tensor _flux; ///< Shape (terms, points, r + 1)
  at::Tensor _potential;
  at::Tensor _fixed;
  at::Tensor _weights; ///< Shape (1, points)
};

} // namespace rbno::reduce
