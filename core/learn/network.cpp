#include "rbno/learn/network.hpp"

namespace rbno::learn {
namespace {

std::string block_name(Index block) {
  return "block" + std::to_string(block);
}

} // namespace

NamedArrays initial_weights(const NetworkShape& shape, Random& random) {
  NamedArrays weights;
  const auto add_layer = [&](const std::string& name, Index inputs, Index outputs, double gain) {
    weights[name + ".weight"] =
        (gain / std::sqrt(inputs) * random.normal(inputs, outputs)).cast<float>();
    weights[name + ".bias"] = FloatMatrix::Zero(1, outputs);
  };
  constexpr double gain = 0.6;
  add_layer("input", shape.inputs, shape.width, gain);
  for (Index block = 0; block < shape.blocks; ++block) {
    add_layer(block_name(block) + ".gate", shape.width, shape.width, gain);
    add_layer(block_name(block) + ".value", shape.width, shape.width, gain);
  }
  add_layer("output", shape.width, shape.outputs, 0);
  weights["skip.weight"] = FloatMatrix::Zero(shape.inputs, shape.outputs);
  return weights;
}

at::Tensor forward(const Tensors& weights, const at::Tensor& inputs) {
  const auto layer = [&](const std::string& name, const at::Tensor& rows) {
    return at::addmm(weights.at(name + ".bias"), rows, weights.at(name + ".weight"));
  };
  at::Tensor hidden = layer("input", inputs);
  for (Index block = 0; weights.contains(block_name(block) + ".gate.weight"); ++block) {
    const std::string name = block_name(block);
    hidden = hidden.addcmul(at::silu(layer(name + ".gate", hidden)), layer(name + ".value", hidden),
                            0.5);
  }
  return layer("output", hidden).addmm(inputs, weights.at("skip.weight"));
}

} // namespace rbno::learn
