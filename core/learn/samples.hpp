#pragma once

#include "rbno/learn/encoder.hpp"
#include "rbno/learn/recipe.hpp"
#include "rbno/learn/sources.hpp"

namespace rbno::learn {

/// Draws of a field, as much of them as training needs.
struct SampleSet {
  at::Tensor inputs; ///< Shape (samples, inputs or pixels)
  /// What the loss needs of each sample. For the table, the logarithms of the ratios at its points,
  /// in half precision if they are many; or else the sample's matrix, or its label.
  at::Tensor data;

  [[nodiscard]] Index size() const { return inputs.size(0); }
};

struct SampleSets {
  SampleSet training;
  SampleSet validation;
};

/// Fields without a solution, for the residual loss. Training samples come from
/// Field::draw_pairs(), unless the recipe is plain or uses matrices.
SampleSets draw_samples(const Sources& sources, const InputMap& to_inputs, const Recipe& recipe,
                        at::Device device, const Progress& progress);

/// The samples of one step.
/// @param count The size of their set
std::vector<Index> choose_samples(const Recipe& recipe, Index count, Index step, Random& random);

} // namespace rbno::learn
