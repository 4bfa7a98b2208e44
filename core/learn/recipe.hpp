#pragma once

#include "rbno/project/project.hpp"

namespace rbno::learn {

/// Every setting of the network and its training, with the defaults filled in.
struct Recipe {
  Index width;
  Index blocks;
  Index modes;
  Index steps;
  Index batch;
  Index points;
  double learning_rate;
  std::optional<double> seconds;
  Index training_samples;
  Index validation_samples;
  std::uint64_t seed;
};

Recipe make_recipe(const project::Project& project, Index basis_size);

/// Gives a recipe the width and the inputs of stored weights, which other defaults may have set.
void adopt_shape(Recipe& recipe, const NamedArrays& weights);

} // namespace rbno::learn
