#include "rbno/learn/torch/samples.hpp"

#include "rbno/base/parallel.hpp"

#include <numeric>

namespace rbno::learn {
namespace {

/// Training samples are drawn in blocks, each seeded by its number.
constexpr Index block_size = 64;

Matrix draw_block(const field::Field& field, const Hyperparameters& hyperparameters, Stream stream,
                  Index first, Index size) {
  if (stream == Stream::training && !hyperparameters.is_plain && !hyperparameters.uses_matrices()) {
    Random random(hyperparameters.seed, stream, first / block_size);
    Matrix values = field.draw_pairs(random, block_size / 2);
    values.conservativeResize(size, Eigen::NoChange);
    return values;
  }
  Matrix values(size, field.value_count());
  for (Index i = 0; i < size; ++i) {
    Random random(hyperparameters.seed, stream, first + i);
    values.row(i) = field.draw_pair(random)[0];
  }
  return values;
}

Samples draw(const TrainingData& data, const InputMap& to_inputs,
             const Hyperparameters& hyperparameters, Stream stream, Index count, at::Device device,
             Task& task) {
  const reduce::ResidualTable& table = data.table;
  const Index side = table.size() + 1;
  const Index inputs = to_inputs(Matrix::Ones(1, data.field.value_count())).size(1);
  const bool is_half =
      !hyperparameters.uses_matrices() && count * table.points() > (Index{1} << 25);
  Samples set{reduce::large_tensor(count, inputs, at::dtype(at::kFloat).device(device)),
              reduce::large_tensor(count,
                                   hyperparameters.uses_matrices() ? side * side : table.points(),
                                   at::dtype(is_half ? at::kHalf : at::kFloat).device(device))};
  if (table.loads() > 0)
    set.loads = at::empty({count, table.loads()}, set.inputs.options());
  parallel_blocks(count, block_size, [&](Index first, Index size) {
    const SerialScope serial;
    const Matrix values = draw_block(data.field, hyperparameters, stream, first, size);
    set.inputs.narrow(0, first, size).copy_(to_inputs(data.field.features(values)));
    if (set.loads.defined()) {
      Matrix loads = table.loads_of(values);
      for (auto row : loads.rowwise())
        row.stableNormalize();
      set.loads.narrow(0, first, size).copy_(reduce::view_of(loads));
    }
    if (hyperparameters.uses_matrices()) {
      for (Index i = first; i < first + size; ++i)
        set.data[i].copy_(reduce::view_of(data.matrices(stream, i)).flatten());
    } else {
      set.data.narrow(0, first, size).copy_(reduce::view_of(table.log_ratios(values)));
    }
    task.advance(size);
  });
  return set;
}

} // namespace

SampleSets draw_samples(const TrainingData& data, const InputMap& to_inputs,
                        const Hyperparameters& hyperparameters, at::Device device,
                        const Progress& progress) {
  Task task(progress, "training fields",
            hyperparameters.training_samples + hyperparameters.validation_samples);
  return {draw(data, to_inputs, hyperparameters, Stream::training, hyperparameters.training_samples,
               device, task),
          draw(data, to_inputs, hyperparameters, Stream::validation,
               hyperparameters.validation_samples, device, task)};
}

void standardise(Matrix& encoder, const std::vector<Samples*>& sets) {
  const Matrix features = reduce::to_matrix(sets.front()->inputs);
  const Eigen::RowVectorXd mean = features.colwise().mean();
  const Eigen::ArrayXd deviations =
      (features.rowwise() - mean).colwise().norm().transpose() / std::sqrt(features.rows());
  const double round_off = 1e-10 * features.cwiseAbs().maxCoeff();
  const Eigen::RowVectorXd factors =
      (deviations > round_off).select((deviations * deviations.mean()).rsqrt(), 0);
  encoder.bottomRows(1) -= mean;
  encoder.array().rowwise() *= factors.array();
  for (Samples* set : sets) {
    const Matrix inputs =
        (reduce::to_matrix(set->inputs).rowwise() - mean).array().rowwise() * factors.array();
    set->inputs = reduce::to_floats(inputs, set->inputs.device());
  }
}

void standardise(Raster& raster, const std::vector<Samples*>& sets) {
  const double size =
      std::sqrt(reduce::to_matrix(sets.front()->inputs.slice(0, 0, 256)).array().square().mean());
  if (size < 1e-10)
    return;
  raster.shares /= size;
  raster.offsets /= size;
  for (Samples* set : sets)
    set->inputs.div_(size);
}

std::vector<Index> choose_samples(const Hyperparameters& hyperparameters, Index count, Index step,
                                  Random& random) {
  if (!hyperparameters.is_plain) {
    std::vector<Index> samples(hyperparameters.batch);
    for (Index& sample : samples)
      sample = random.below(count);
    return samples;
  }
  const auto [epoch, batch] =
      std::div(step, (count + hyperparameters.batch - 1) / hyperparameters.batch);
  // std::shuffle differs between vendors.
  Random shuffle(hyperparameters.seed, Stream::epochs, epoch);
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  for (Index i = 1; i < count; ++i)
    std::swap(order[i], order[shuffle.below(i + 1)]);
  return {order.begin() + batch * hyperparameters.batch,
          order.begin() + std::min((batch + 1) * hyperparameters.batch, count)};
}

} // namespace rbno::learn
