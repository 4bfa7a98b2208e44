#pragma once

#include "rbno/learn/recipe.hpp"
#include "rbno/reduce/table.hpp"
#include "rbno/reduce/tensor.hpp"

namespace rbno::learn {

/// Draws of a field, as much of them as training needs. None has a solution.
struct SampleSet {
  at::Tensor inputs;     ///< Shape (samples, modes)
  at::Tensor log_ratios; ///< Shape (samples, the table's points); in half precision if large
};

struct TrainingData {
  Matrix encoder; ///< As in Model
  SampleSet training;
  SampleSet validation;
};

/// Training samples come from Field::draw_pairs(); validation samples are independent.
/// @param modes From Field::modes()
TrainingData draw_samples(const field::Field& field, const Matrix& modes,
                          const reduce::ResidualTable& table, const Recipe& recipe,
                          at::Device device, const Progress& progress);

} // namespace rbno::learn
