#pragma once

#include "rbno/learn/torch/samples.hpp"

namespace rbno::learn {

/// Some samples, with their losses as a function of the network's answers.
struct Minibatch {
  at::Tensor inputs;
  /// The losses of the samples from `first` on, one for each row of `answers`. With parameters
  /// those have a further axis, for the load modes. Differentiable.
  std::function<at::Tensor(const at::Tensor& answers, Index first)> losses;
};

/// One loss with its samples. It must outlive its batches.
class Criterion {
public:
  virtual ~Criterion() = default;

  [[nodiscard]] virtual Minibatch training_batch(Index step) const = 0;
  /// The batch is the same every time, so that its sampling error does not choose the checkpoint.
  [[nodiscard]] virtual Minibatch validation_batch() const = 0;
  /// The mean validation loss that no network can go below.
  [[nodiscard]] virtual double validation_floor(const Heartbeat& heartbeat) const = 0;
};

/// The residual loss, for answers in the table's coordinates and in its unit. The table must
/// outlive it.
std::unique_ptr<Criterion> make_residual_criterion(const reduce::ResidualTable& table,
                                                   SampleSets sets,
                                                   const Hyperparameters& hyperparameters);

/// The squared distance of `answers * map` from the samples' labels, whose last column is a factor
/// for each sample's loss.
/// @param map Undefined for the identity
std::unique_ptr<Criterion> make_label_criterion(at::Tensor map, SampleSets sets,
                                                const Hyperparameters& hyperparameters);

} // namespace rbno::learn
