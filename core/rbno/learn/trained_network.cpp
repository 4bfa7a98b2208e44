#include "rbno/learn/trained_network.hpp"

#include "rbno/base/shapes.hpp"
#include "rbno/learn/backend.hpp"
#include "rbno/learn/encoder.hpp"
#include "rbno/learn/network.hpp"

namespace rbno::learn {
namespace {

class CpuInference {
public:
  CpuInference(TrainedNetwork trained, const Vector& centre)
      : _trained(std::move(trained)), _network(make_network(_trained.architecture)) {
    if (!takes_image(_trained.architecture.type))
      _encoder.emplace(std::exchange(_trained.encoder, {}), centre);
  }

  Matrix operator()(const Matrix& values) const {
    const FloatMatrix inputs =
        _encoder ? (*_encoder)(values) : _trained.architecture.raster.paint(values);
    const Matrix outputs = _network->evaluate(_trained.weights, inputs).cast<double>();
    const Matrix& decoder = _trained.decoder;
    if (_trained.architecture.type != project::NetworkType::fourier) {
      const Index block = decoder.rows() - 1;
      require_shapes(block > 0 && outputs.cols() % block == 0);
      const Index blocks = outputs.cols() / block;
      return apply_affine(Matrix::Map(outputs.data(), outputs.rows() * blocks, block), decoder)
          .reshaped<Eigen::RowMajor>(outputs.rows(), blocks * decoder.cols());
    }
    require_shapes(decoder.rows() == 2 && decoder.cols() == outputs.cols());
    return (outputs * decoder.row(0).asDiagonal()).rowwise() + decoder.row(1);
  }

private:
  TrainedNetwork _trained;
  std::shared_ptr<const Network> _network;
  std::optional<Encoder> _encoder;
};

} // namespace

Matrix apply_affine(const Matrix& rows, const Matrix& map) {
  return (rows * map.topRows(rows.cols())).rowwise() + map.row(rows.cols());
}

Predictor::Predictor(TrainedNetwork network, const reduce::Device& device, const Vector& centre)
    : _infer(std::make_shared<const Inference>(
          device.is_cpu() ? CpuInference(std::move(network), centre)
                          : backend().make_inference(std::move(network), device, centre))) {}

Matrix Predictor::operator()(const Matrix& values) const {
  return (*_infer)(values);
}

} // namespace rbno::learn
