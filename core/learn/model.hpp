#pragma once

#include "rbno/base/arrays.hpp"
#include "rbno/reduce/device.hpp"

#include <memory>

namespace rbno::learn {

/// A trained map from a field's values to coefficients in the reduced basis:
/// [network([log values, 1] * encoder), 1] * decoder.
struct Model {
  Matrix encoder; ///< Shape (values + 1, inputs)
  NamedArrays weights;
  Matrix decoder; ///< Shape (r + 1, r)
};

/// [rows, 1] * map.
Matrix apply_affine(const Matrix& rows, const Matrix& map);

/// A model, ready on a device.
class Predictor {
public:
  /// @param centre Typical values, or none for ones. They only affect the round-off.
  Predictor(Model model, const reduce::Device& device, const Vector& centre = {});

  /// From the shape (n, values) to (n, r). Several threads may call this at once.
  [[nodiscard]] Matrix operator()(const Matrix& values) const;

private:
  struct Network;
  std::shared_ptr<const Network> _network;
};

} // namespace rbno::learn
