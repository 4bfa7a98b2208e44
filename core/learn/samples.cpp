#include "rbno/learn/samples.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/learn/encoder.hpp"

namespace rbno::learn {
namespace {

struct Draws {
  Matrix features;
  at::Tensor log_ratios;
};

/// Training samples are drawn in blocks, each seeded by its number.
constexpr Index block_size = 64;

Matrix draw_block(const field::Field& field, std::uint64_t seed, Stream stream, Index first,
                  Index size) {
  if (stream == Stream::training) {
    Random random(seed, stream, first / block_size);
    Matrix values = field.draw_pairs(random, block_size / 2);
    values.conservativeResize(size, Eigen::NoChange);
    return values;
  }
  Matrix values(size, field.value_count());
  for (Index i = 0; i < size; ++i) {
    Random random(seed, stream, first + i);
    values.row(i) = field.draw_pair(random)[0];
  }
  return values;
}

Draws draw(const field::Field& field, const Encoder& encoder, const reduce::ResidualTable& table,
           std::uint64_t seed, Stream stream, Index count, at::Device device, Task& task) {
  const bool is_large = count * table.points() > (Index{1} << 25);
  Draws draws{Matrix(count, encoder.inputs()),
              reduce::large_tensor(count, table.points(),
                                   at::dtype(is_large ? at::kHalf : at::kFloat).device(device))};
  parallel_blocks(count, block_size, [&](Index first, Index size) {
    const SerialScope serial;
    const Matrix values = draw_block(field, seed, stream, first, size);
    reduce::view_of(draws.features).narrow(0, first, size).copy_(encoder(values));
    draws.log_ratios.narrow(0, first, size).copy_(reduce::view_of(table.log_ratios(values)));
    task.advance(size);
  });
  return draws;
}

/// The affine map that centres each feature and divides it by the root of its deviation times the
/// mean deviation. That leaves the leading modes larger, but not so large as to drown the rest.
Matrix standardiser(const Matrix& features) {
  const Eigen::RowVectorXd mean = features.colwise().mean();
  const Eigen::ArrayXd deviations =
      (features.rowwise() - mean).colwise().norm().transpose() / std::sqrt(features.rows());
  const double round_off = 1e-10 * features.cwiseAbs().maxCoeff();
  const Vector factors =
      (deviations > round_off).select((deviations * deviations.mean()).rsqrt(), 0);
  Matrix map(factors.size() + 1, factors.size());
  map << Matrix(factors.asDiagonal()), -mean * factors.asDiagonal();
  return map;
}

} // namespace

TrainingData draw_samples(const field::Field& field, const Matrix& modes,
                          const reduce::ResidualTable& table, const Recipe& recipe,
                          at::Device device, const Progress& progress) {
  Task task(progress, "training fields", recipe.training_samples + recipe.validation_samples);
  // The features are zero at the field's centre, so single precision loses nothing of them.
  const Vector centre = field.values(field.centre()).transpose();
  Matrix encoder(modes.rows() + 1, modes.cols());
  encoder << modes, -centre.array().log().matrix().transpose() * modes;
  const Encoder features(encoder, centre, device);
  const Draws training = draw(field, features, table, recipe.seed, Stream::training,
                              recipe.training_samples, device, task);
  const Draws validation = draw(field, features, table, recipe.seed, Stream::validation,
                                recipe.validation_samples, device, task);

  const Matrix map = standardiser(training.features);
  encoder.array().rowwise() *= map.diagonal().transpose().array();
  encoder.bottomRows(1) += map.bottomRows(1);
  const auto to_set = [&](const Draws& draws) {
    const Matrix inputs =
        (draws.features * map.diagonal().asDiagonal()).rowwise() + map.row(map.cols());
    return SampleSet{reduce::to_floats(inputs, device), draws.log_ratios};
  };
  return {encoder, to_set(training), to_set(validation)};
}

} // namespace rbno::learn
