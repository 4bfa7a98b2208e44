#include "rbno/learn/model.hpp"

#include "rbno/learn/encoder.hpp"
#include "rbno/learn/network.hpp"

namespace rbno::learn {

Matrix apply_affine(const Matrix& rows, const Matrix& map) {
  return (rows * map.topRows(rows.cols())).rowwise() + map.row(rows.cols());
}

struct Predictor::Network {
  Encoder encoder;
  Tensors weights;
  at::Tensor decoder;
};

Predictor::Predictor(Model model, const reduce::Device& device, const Vector& centre) {
  const at::Device where = reduce::to_torch(device);
  const Index values = model.encoder.rows() - 1;
  _network = std::make_shared<Network>(
      Network{{model.encoder, centre.size() > 0 ? centre : Vector::Ones(values), where},
              to_tensors(model.weights, where),
              reduce::to_tensor(std::move(model.decoder)).to(where)});
}

Matrix Predictor::operator()(const Matrix& values) const {
  const auto& [encoder, weights, decoder] = *_network;
  const at::Tensor outputs = forward(weights, encoder(values)).to(at::kDouble);
  return reduce::to_matrix(at::addmm(decoder[-1], outputs, decoder.slice(0, 0, -1)));
}

} // namespace rbno::learn
