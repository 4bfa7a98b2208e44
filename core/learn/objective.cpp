#include "rbno/learn/objective.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/learn/network.hpp"

#include <numeric>

namespace rbno::learn {

Objective::Objective(const reduce::ResidualTable& table, at::Device device,
                     const Tensors& untrained, const Batch& first)
    : _device(device), _table(table, device) {
  _typical_loss = std::max(mean_loss(untrained, first), 1e-24);
  _output_scale = std::sqrt(_typical_loss / static_cast<double>(table.size()));
}

at::Tensor Objective::log_ratios(const Batch& batch, Index first, Index size) const {
  const at::Tensor samples = reduce::to_indices(batch.samples, _device).narrow(0, first, size);
  const at::Tensor points = reduce::to_indices(batch.points.points, _device);
  return batch.set.log_ratios.index({samples.unsqueeze(1), points}).to(at::kFloat);
}

at::Tensor Objective::losses(const Tensors& weights, const Batch& batch,
                             const reduce::TensorTable& table, Index first, Index size) const {
  const at::Tensor samples = reduce::to_indices(batch.samples, _device).narrow(0, first, size);
  return table.losses(_output_scale * forward(weights, batch.set.inputs.index_select(0, samples)),
                      log_ratios(batch, first, size));
}

template <typename Body>
auto Objective::for_shards(const Batch& batch, const Body& body) const {
  const Index count = std::ssize(batch.samples);
  const Index shard = _device.is_cpu() ? std::clamp<Index>(count / 2, 64, 128) : count;
  std::vector<std::invoke_result_t<Body, Index, Index>> results((count + shard - 1) / shard);
  parallel_blocks(count, shard, [&](Index first, Index size) {
    const SerialScope serial;
    results[first / shard] = body(first, size);
  });
  return results;
}

double Objective::mean_loss(const Tensors& weights, const Batch& batch) const {
  const reduce::TensorTable table = _table.select(batch.points);
  const std::vector<double> sums = for_shards(batch, [&](Index first, Index size) {
    return losses(weights, batch, table, first, size).sum().item<double>();
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(batch.samples.size());
}

double Objective::least_mean_loss(const Batch& batch, const Heartbeat& heartbeat) const {
  const reduce::TensorTable table = _table.select(batch.points);
  const std::vector<double> sums = for_shards(batch, [&](Index first, Index size) {
    if (heartbeat)
      heartbeat();
    return table.least_losses(log_ratios(batch, first, size)).sum().item<double>();
  });
  return std::reduce(sums.begin(), sums.end()) / static_cast<double>(batch.samples.size());
}

Objective::Slope Objective::differentiate(const Tensors& weights, const Batch& batch) const {
  const auto count = static_cast<double>(batch.samples.size());
  const reduce::TensorTable table = _table.select(batch.points);
  const std::vector<Slope> shards = for_shards(batch, [&](Index first, Index size) {
    // Each shard has leaves of its own, over the same memory, to collect its gradients.
    Tensors leaves;
    for (const auto& [name, weight] : weights)
      leaves[name] = weight.detach().requires_grad_();
    const at::Tensor values = losses(leaves, batch, table, first, size);
    ((values / _typical_loss + 1e-12).sqrt().sum() / count).backward();
    for (auto& leaf : leaves)
      leaf.second = leaf.second.grad();
    return Slope{values.sum().item<double>() / count, leaves};
  });

  Slope slope{0, shards.front().gradients};
  for (const Slope& shard : shards)
    slope.mean_loss += shard.mean_loss;
  Vector squares(weights.size());
  parallel_for(squares.size(), [&](Index i) {
    const auto& [name, sum] = *std::next(slope.gradients.cbegin(), i);
    for (std::size_t shard = 1; shard < shards.size(); ++shard)
      sum.add_(shards[shard].gradients.at(name));
    squares[i] = sum.flatten().dot(sum.flatten()).item<double>();
  });
  slope.norm = std::sqrt(squares.sum());
  return slope;
}

} // namespace rbno::learn
