#pragma once

#include "rbno/learn/hyperparameters.hpp"
#include "rbno/learn/torch/input_map.hpp"
#include "rbno/learn/training_data.hpp"

namespace rbno::learn {

/// Draws of a field, as much of them as training needs.
struct Samples {
  at::Tensor inputs; ///< Shape (samples, inputs or pixels)
  /// What the loss needs of each sample. For the table, the logarithms of the ratios at its points,
  /// in half precision if they are many; or else the sample's matrix, or its label.
  at::Tensor data;
  /// With parameters, the table's coordinates for the loads, scaled to the length 1. The loss is
  /// quadratic in them, so their size teaches nothing.
  at::Tensor loads;

  [[nodiscard]] Index size() const { return inputs.size(0); }
};

struct SampleSets {
  Samples training;
  Samples validation;
};

/// Draws fields without a solution, for the residual loss. Training samples come from
/// Field::draw_pairs(), unless the training is plain or uses matrices.
SampleSets draw_samples(const TrainingData& data, const InputMap& to_inputs,
                        const Hyperparameters& hyperparameters, at::Device device,
                        const Progress& progress);

/// Centres each input and divides it by the root of its deviation times the mean deviation. That
/// leaves the leading modes larger, but not so large as to drown the rest.
/// @param sets The first gives the statistics
void standardise(Matrix& encoder, const std::vector<Samples*>& sets);

/// Gives the pixels of the first set a mean square of 1.
void standardise(Raster& raster, const std::vector<Samples*>& sets);

/// The indices of the samples of one step: drawn with replacement or, in plain training, the next
/// batch of a shuffled epoch.
/// @param count The size of their set
std::vector<Index> choose_samples(const Hyperparameters& hyperparameters, Index count, Index step,
                                  Random& random);

} // namespace rbno::learn
