#include "rbno/learn/recipe.hpp"

#include <algorithm>

namespace rbno::learn {

Recipe make_recipe(const project::Project& project, Index basis_size) {
  const project::Network& network = project.network;
  const project::Training& training = project.training;
  // The loss of a piecewise field has no sampling noise, so many small steps serve it better.
  const bool is_piecewise = std::holds_alternative<project::PiecewiseField>(project.field);
  const Index steps = training.steps.value_or(is_piecewise ? 3000 : 1500);
  const Index batch = training.batch.value_or(is_piecewise ? 128 : 256);
  return {
      .width = network.width.value_or(std::clamp<Index>(basis_size, 128, 256)),
      .blocks = network.blocks.value_or(3),
      .modes = network.modes.value_or(512),
      .steps = steps,
      .batch = batch,
      .points = training.points.value_or(512),
      .learning_rate = training.learning_rate.value_or(3e-3),
      .seconds = training.seconds,
      .training_samples = project.samples.train.value_or(std::min<Index>(steps * batch, 32768)),
      .validation_samples = project.samples.validation,
      .seed = project.samples.seed,
  };
}

void adopt_shape(Recipe& recipe, const NamedArrays& weights) {
  if (const auto input = weights.find("input.weight"); input != weights.end()) {
    recipe.modes = input->second.rows();
    recipe.width = input->second.cols();
  }
}

} // namespace rbno::learn
