#include "rbno/learn/hyperparameters.hpp"

#include "rbno/project/consistency.hpp"

#include <algorithm>

namespace rbno::learn {
namespace {

using project::NetworkType;

/// Sizes and rates that train in minutes on two cores.
Hyperparameters cpu_hyperparameters(NetworkType type, bool is_piecewise, Index basis_size) {
  // The loss of a piecewise field has no sampling noise, so many small steps serve it better.
  Hyperparameters hyperparameters{.width = std::clamp<Index>(basis_size, 128, 256),
                                  .blocks = 3,
                                  .modes = 512,
                                  .steps = is_piecewise ? 3000 : 1500,
                                  .batch = is_piecewise ? 128 : 256,
                                  .points = 512,
                                  .learning_rate = 3e-3,
                                  .training_samples = 32768,
                                  .type = type};
  if (type == NetworkType::convolutional) {
    hyperparameters.width = 16;
    hyperparameters.steps = 1500;
    hyperparameters.batch = 64;
    hyperparameters.training_samples = 16384;
  } else if (type == NetworkType::pca) {
    hyperparameters.width = 256;
    hyperparameters.modes = 64;
    hyperparameters.steps = 3000;
    hyperparameters.batch = 128;
  } else if (type == NetworkType::fourier) {
    hyperparameters.width = 12;
    hyperparameters.blocks = 4;
    hyperparameters.modes = 12;
    hyperparameters.steps = 3000;
    hyperparameters.batch = 2;
    hyperparameters.learning_rate = 0.02;
  }
  if (type == NetworkType::pca || type == NetworkType::fourier) {
    hyperparameters.loss = project::Loss::grid;
    hyperparameters.optimiser = project::Optimiser::adamw;
    hyperparameters.weight_decay = 0.01;
  }
  return hyperparameters;
}

/// A network of one or two inputs has learned all long before the usual number of steps. One of
/// many must be wider, as it has outputs for each load.
void suit_parameters(Hyperparameters& hyperparameters, Index inputs) {
  hyperparameters.steps = std::min(hyperparameters.steps, 400 * (1 + inputs));
  if (inputs >= 5) {
    hyperparameters.width = std::max<Index>(hyperparameters.width, 224);
    hyperparameters.learning_rate = 6e-3;
  }
}

/// The paper's tables of architectures. Its heat problem stands for all piecewise diffusion.
void follow_paper(Hyperparameters& hyperparameters, bool is_piecewise, bool is_elastic) {
  const bool is_heat = is_piecewise && !is_elastic;
  hyperparameters.is_plain = true;
  hyperparameters.longest_image = 129;
  hyperparameters.steps = is_elastic ? 6000 : 3000;
  hyperparameters.training_samples = 3000;
  hyperparameters.weight_decay = 0.01;
  hyperparameters.schedule = project::Schedule::step;
  hyperparameters.residual = project::Residual::matrices;
  if (hyperparameters.type == NetworkType::convolutional) {
    hyperparameters.width = 64;
    hyperparameters.batch = is_elastic ? 500 : 1000;
    hyperparameters.learning_rate = 5e-3;
    hyperparameters.decay = is_heat ? 0.95 : 0.9;
  } else if (hyperparameters.type == NetworkType::pca) {
    hyperparameters.width = 1024;
    hyperparameters.modes = is_heat ? 20 : 512;
    hyperparameters.batch = is_heat || is_elastic ? 500 : 1000;
    hyperparameters.learning_rate = is_elastic ? 1e-4 : 1e-3;
    hyperparameters.decay = is_elastic ? 0.99 : 0.9;
    hyperparameters.decay_steps = is_elastic ? 100 : 50;
  } else {
    hyperparameters.width = 128;
    hyperparameters.modes = 32;
    hyperparameters.batch = 10;
    hyperparameters.learning_rate = 1e-3;
  }
}

} // namespace

Hyperparameters make_hyperparameters(const project::Project& project, Index basis_size) {
  const project::Network& network = project.network;
  const project::Training& training = project.training;
  const bool is_piecewise = std::holds_alternative<project::PiecewiseField>(project.field);
  const bool is_paper = network.preset == project::Preset::paper;
  Hyperparameters hyperparameters = cpu_hyperparameters(
      network.type.value_or(is_paper ? NetworkType::convolutional : NetworkType::gated),
      is_piecewise, basis_size);
  if (is_piecewise && !project.parameters.empty())
    suit_parameters(hyperparameters, project::count_material_inputs(project));
  if (is_paper)
    follow_paper(hyperparameters, is_piecewise,
                 std::holds_alternative<project::Elasticity>(project.physics));

  const auto take = [](auto& setting, const auto& given) { setting = given.value_or(setting); };
  take(hyperparameters.width, network.width);
  take(hyperparameters.blocks, network.blocks);
  take(hyperparameters.modes, network.modes);
  take(hyperparameters.steps, training.steps);
  take(hyperparameters.batch, training.batch);
  take(hyperparameters.points, training.points);
  take(hyperparameters.learning_rate, training.learning_rate);
  take(hyperparameters.loss, training.loss);
  take(hyperparameters.optimiser, training.optimiser);
  take(hyperparameters.weight_decay, training.weight_decay);
  take(hyperparameters.schedule, training.schedule);
  take(hyperparameters.decay, training.decay);
  take(hyperparameters.decay_steps, training.decay_steps);
  take(hyperparameters.residual, training.residual);
  // A matrix for each sample is slow to make and large to keep.
  const Index most = hyperparameters.uses_matrices() ? 3000 : hyperparameters.training_samples;
  hyperparameters.training_samples =
      project.samples.train.value_or(std::min(hyperparameters.steps * hyperparameters.batch, most));
  hyperparameters.image = network.image;
  hyperparameters.seconds = training.seconds;
  hyperparameters.validation_samples = project.samples.validation;
  hyperparameters.seed = project.samples.seed;
  return hyperparameters;
}

void adopt_shape(Hyperparameters& hyperparameters, const NamedArrays& weights) {
  if (const auto input = weights.find("input.weight"); input != weights.end()) {
    hyperparameters.modes = input->second.rows();
    hyperparameters.width = input->second.cols();
  }
}

} // namespace rbno::learn
