#pragma once

#include "rbno/learn/architecture.hpp"
#include "rbno/reduce/device.hpp"

#include <memory>

namespace rbno::learn {

/// A trained map from a field's values to a reduced solution, or to values at the mesh's vertices:
///
///     [network([log values, 1] * encoder), 1] * decoder.
///
/// A network that takes an image has its raster in place of the encoder. The Fourier network's
/// decoder has two rows: a factor and an offset for each result. With parameters the network has a
/// block of outputs for each load mode, and the decoder applies to each block in turn.
struct TrainedNetwork {
  Matrix encoder; ///< Shape (values + 1, inputs)
  NamedArrays weights;
  Matrix decoder; ///< Shape (outputs + 1, results)
  Architecture architecture;
  bool gives_vertices = false; ///< Whether the results are values at the vertices
};

/// [rows, 1] * map.
Matrix apply_affine(const Matrix& rows, const Matrix& map);

/// A trained network, ready on a device. On the CPU it needs no LibTorch.
class Predictor {
public:
  /// @param centre Typical values, or none for ones. They only affect the round-off.
  Predictor(TrainedNetwork network, const reduce::Device& device, const Vector& centre = {});

  /// From the shape (n, values) to (n, results). Several threads may call this at once.
  [[nodiscard]] Matrix operator()(const Matrix& values) const;

private:
  std::shared_ptr<const std::function<Matrix(const Matrix&)>> _infer;
};

} // namespace rbno::learn
