#include "rbno/learn/samples.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/learn/model.hpp"

namespace rbno::learn {
namespace {

struct Draws {
  Matrix features;
  at::Tensor log_ratios;
};

Draws draw(const field::Field& field, const Matrix& modes, const reduce::ResidualTable& table,
           std::uint64_t seed, Stream stream, Index count, Task& task) {
  const Index per_draw = stream == Stream::training ? 2 : 1;
  const bool is_large = count * table.points() > (Index{1} << 25);
  Draws draws{Matrix(count, modes.cols()),
              at::empty({count, table.points()}, is_large ? at::kHalf : at::kFloat)};
  parallel_blocks(count, 64, [&](Index first, Index size) {
    Matrix values(size, field.value_count());
    std::array<Vector, 2> pair;
    for (Index i = 0; i < size; ++i) {
      if (i % per_draw == 0) {
        Random random(seed, stream, (first + i) / per_draw);
        pair = field.draw_pair(random);
      }
      values.row(i) = pair[i % per_draw];
    }
    draws.features.middleRows(first, size) = Matrix(values.array().log()) * modes;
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
  const Draws training =
      draw(field, modes, table, recipe.seed, Stream::training, recipe.training_samples, task);
  const Draws validation =
      draw(field, modes, table, recipe.seed, Stream::validation, recipe.validation_samples, task);

  const Matrix map = standardiser(training.features);
  Matrix encoder(modes.rows() + 1, modes.cols());
  encoder << modes * map.topRows(modes.cols()), map.bottomRows(1);
  const auto to_set = [&](const Draws& draws) {
    return SampleSet{reduce::to_floats(apply_affine(draws.features, map), device),
                     draws.log_ratios.to(device)};
  };
  return {encoder, to_set(training), to_set(validation)};
}

} // namespace rbno::learn
