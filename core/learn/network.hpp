#pragma once

// The gated residual network:
//
//     h = input(x);  for each block: h += 0.5 silu(gate(h)) * value(h);  y = output(h) + skip(x)
//
// Each layer is `rows * NAME.weight + NAME.bias`; the skip has no bias.

#include "rbno/base/random.hpp"
#include "rbno/learn/tensors.hpp"

namespace rbno::learn {

struct NetworkShape {
  Index inputs;
  Index width;
  Index blocks;
  Index outputs;
};

/// Random weights for which the output is zero.
NamedArrays initial_weights(const NetworkShape& shape, Random& random);

/// From the shape (n, inputs) to (n, outputs).
at::Tensor forward(const Tensors& weights, const at::Tensor& inputs);

} // namespace rbno::learn
