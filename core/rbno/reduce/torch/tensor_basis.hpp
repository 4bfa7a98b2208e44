#pragma once

#include "rbno/reduce/gram.hpp"
#include "rbno/reduce/torch/mesh_loss.hpp"

#include <mutex>

namespace rbno::reduce {

/// A basis and the loss over the whole mesh, together on a device.
class TensorBasis {
public:
  /// Both must outlive it.
  /// @param basis Shape (dofs, r)
  TensorBasis(const physics::Integrand& loss, const MatrixView& basis, at::Device device);

  [[nodiscard]] at::Device device() const { return _basis.device(); }
  [[nodiscard]] const physics::Integrand& integral() const { return _integrand; }
  /// The numbers of all its cells or facets.
  [[nodiscard]] std::vector<Index> entities() const;
  [[nodiscard]] const MeshLoss& loss() const { return *_loss; }
  [[nodiscard]] const at::Tensor& functions() const { return _basis; }

  /// A GPU's memory should hold one thread's batch at a time.
  [[nodiscard]] std::unique_lock<std::mutex> take_turn() const {
    return device().is_cpu() ? std::unique_lock<std::mutex>() : std::unique_lock(_mutex);
  }

  /// From reduced solutions, of shape (n, r), to functions of shape (dofs, n).
  [[nodiscard]] at::Tensor expand(const at::Tensor& reduced) const;

  /// How many cells to ask of MeshLoss::terms() at once, for this many functions.
  [[nodiscard]] Index cells_per_batch(Index columns) const;

  /// As gram_matrix(), for some entities of the integral alone.
  /// @param channel Orthonormal columns, along which alone the weighted rows count; or empty
  [[nodiscard]] at::Tensor gram(const at::Tensor& coefficient, std::span<const Index> cells,
                                Terms which, Task& task, const Matrix& channel = {}) const;

private:
  const physics::Integrand& _integrand;
  std::unique_ptr<MeshLoss> _loss;
  at::Tensor _basis;
  mutable std::mutex _mutex;
};

} // namespace rbno::reduce
