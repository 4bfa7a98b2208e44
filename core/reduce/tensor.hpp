#pragma once

// The bridge to LibTorch. Slow to compile: no public header includes it.

#include "rbno/base/arrays.hpp"
#include "rbno/reduce/device.hpp"

// Clang needs IValue to be complete before LibTorch 1.13's lists use it.
#include <ATen/core/ivalue.h>

#include <ATen/ATen.h>

namespace rbno::reduce {

/// Also gives LibTorch the engine's thread count.
at::Device to_torch(const Device& device);

/// A tensor over the memory of a matrix, which must outlive it.
template <typename Scalar>
at::Tensor view_of(const MatrixOf<Scalar>& matrix) {
  return at::from_blob(const_cast<Scalar*>(matrix.data()), {matrix.rows(), matrix.cols()},
                       at::dtype<Scalar>());
}

/// A single precision copy on a device.
template <typename Scalar>
at::Tensor to_floats(const MatrixOf<Scalar>& matrix, at::Device device) {
  return view_of(matrix).to(device, at::kFloat, /*non_blocking=*/false, /*copy=*/true);
}

/// A copy of a tensor of two dimensions.
template <typename Scalar = double>
MatrixOf<Scalar> to_matrix(const at::Tensor& tensor) {
  MatrixOf<Scalar> matrix(tensor.size(0), tensor.size(1));
  view_of(matrix).copy_(tensor.detach());
  return matrix;
}

at::Tensor to_indices(const std::vector<Index>& indices, at::Device device);

} // namespace rbno::reduce
