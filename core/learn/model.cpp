#include "rbno/learn/model.hpp"

#include "rbno/learn/network.hpp"

namespace rbno::learn {

Matrix apply_affine(const Matrix& rows, const Matrix& map) {
  return (rows * map.topRows(rows.cols())).rowwise() + map.row(rows.cols());
}

struct Predictor::Network {
  at::Device device;
  Tensors weights;
};

Predictor::Predictor(Model model, const reduce::Device& device) : _model(std::move(model)) {
  const at::Device where = reduce::to_torch(device);
  _network = std::make_shared<Network>(Network{where, to_tensors(_model.weights, where)});
}

Matrix Predictor::operator()(const Matrix& values) const {
  const Matrix inputs = apply_affine(values.array().log(), _model.encoder);
  const at::Tensor outputs =
      forward(_network->weights, reduce::to_floats(inputs, _network->device));
  return apply_affine(reduce::to_matrix(outputs), _model.decoder);
}

} // namespace rbno::learn
