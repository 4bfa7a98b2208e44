#pragma once

#include "rbno/learn/samples.hpp"
#include "rbno/learn/tensors.hpp"
#include "rbno/reduce/tensor_table.hpp"

namespace rbno::learn {

/// Some samples of a set, at some of the table's points.
struct Batch {
  const SampleSet& set;
  std::vector<Index> samples;
  reduce::PointSample points;
};

/// The residual loss as a function of the network's weights, in the table's unit.
///
/// On the CPU a batch is cut into shards by its size alone, and each thread takes whole shards.
/// That keeps its speed on a busy machine, where threads that meet after every product do not, and
/// its round-off does not depend on the number of threads.
class Objective {
public:
  /// The output of an untrained network is zero. The loss that this leaves on `first` sets the
  /// scale of the objective and of the output, so training goes alike whatever the loads and
  /// however much the field varies.
  Objective(const reduce::ResidualTable& table, at::Device device, const Tensors& untrained,
            const Batch& first);

  /// The table's coordinates are the network's output times this.
  [[nodiscard]] double output_scale() const { return _output_scale; }

  [[nodiscard]] double mean_loss(const Tensors& weights, const Batch& batch) const;
  /// What no network can go below.
  [[nodiscard]] double least_mean_loss(const Batch& batch, const Heartbeat& heartbeat) const;

  struct Slope {
    double mean_loss;
    /// Of the mean root of the loss. The root keeps rare huge losses from steering the step.
    Tensors gradients;
    double norm;
  };
  [[nodiscard]] Slope differentiate(const Tensors& weights, const Batch& batch) const;

private:
  /// Calls `body(first, size)` for each shard, and returns the results in order.
  template <typename Body>
  auto for_shards(const Batch& batch, const Body& body) const;
  [[nodiscard]] at::Tensor log_ratios(const Batch& batch, Index first, Index size) const;
  [[nodiscard]] at::Tensor losses(const Tensors& weights, const Batch& batch,
                                  const reduce::TensorTable& table, Index first, Index size) const;

  at::Device _device;
  reduce::TensorTable _table;
  double _typical_loss = 1;
  double _output_scale = 1;
};

} // namespace rbno::learn
