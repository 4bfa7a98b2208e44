#include "rbno/learn/recipe.hpp"

#include <algorithm>

namespace rbno::learn {

Recipe make_recipe(const project::Project& project, Index basis_size) {
  const project::Network& network = project.network;
  const project::Training& training = project.training;
  const Index steps = training.steps.value_or(1200);
  const Index batch = training.batch.value_or(256);
  return {
      .width = network.width.value_or(std::clamp<Index>(basis_size, 128, 512)),
      .blocks = network.blocks.value_or(3),
      .modes = network.modes.value_or(256),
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

} // namespace rbno::learn
