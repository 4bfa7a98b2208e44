#include "rbno/learn/trainer.hpp"

#include "rbno/learn/network.hpp"
#include "rbno/learn/objective.hpp"
#include "rbno/learn/soap.hpp"

#include <algorithm>
#include <numeric>

namespace rbno::learn {
namespace {

constexpr double validations = 50;
constexpr Index validation_points = 4096;
constexpr double warm_up_steps = 50;
/// A gradient is cut back to this many times the running mean of its norm.
constexpr double clip_factor = 3;
/// The bases of SOAP change slowly, so every fourth gradient is enough to find them.
constexpr Index soap_sampling = 4;

Tensors untrained_weights(const NetworkShape& shape, std::uint64_t seed, at::Device device) {
  Random random(seed, Stream::weights, 0);
  return to_tensors(initial_weights(shape, random), device);
}

/// The largest number stands in for a loss that is not finite, which JSON could not hold.
double finite(double loss) {
  return std::fmin(loss, std::numeric_limits<double>::max());
}

} // namespace

const TrainingRecord& TrainingState::best() const {
  return *std::ranges::min_element(history, {}, &TrainingRecord::validation_loss);
}

struct Trainer::Session {
  Session(const field::Field& field, const Matrix& modes, const reduce::ResidualTable& residuals,
          const Recipe& settings, at::Device device, const Progress& progress)
      : table(residuals), recipe(settings),
        data(draw_samples(field, modes, table, recipe, device, progress)),
        weights(untrained_weights({modes.cols(), recipe.width, recipe.blocks, table.size()},
                                  recipe.seed, device)),
        optimiser(weights, {}, soap_sampling), objective(table, device, weights, training_batch()) {
    validate(objective.mean_loss(weights, training_batch()));
  }

  [[nodiscard]] Batch training_batch() const {
    Random random(recipe.seed, Stream::batches, state.step);
    std::vector<Index> samples(recipe.batch);
    for (Index& sample : samples)
      sample = random.below(recipe.training_samples);
    return {data.training, samples, table.sample(recipe.points, random)};
  }

  /// The same every time, so that its sampling error does not choose the checkpoint.
  [[nodiscard]] Batch validation_batch() const {
    Random random(recipe.seed, Stream::quadrature, 1);
    std::vector<Index> samples(recipe.validation_samples);
    std::iota(samples.begin(), samples.end(), 0);
    return {data.validation, samples, table.sample(validation_points, random)};
  }

  void validate(double training_loss) {
    state.history.push_back(
        {state.step, finite(table.unit * training_loss),
         finite(table.unit * objective.mean_loss(weights, validation_batch()))});
    if (state.best().step == state.step)
      best_weights = to_arrays(weights);
  }

  void update(const Objective::Slope& slope, double learning_rate) {
    if (!std::isfinite(slope.norm))
      return;
    if (state.gradient_norm == 0)
      state.gradient_norm = slope.norm;
    const double limit = clip_factor * state.gradient_norm;
    if (slope.norm > limit) {
      for (const auto& gradient : slope.gradients)
        gradient.second.mul_(limit / slope.norm);
    }
    state.gradient_norm = std::lerp(state.gradient_norm, std::min(slope.norm, limit), 0.1);
    optimiser.update(slope.gradients, state.updates++, learning_rate);
  }

  const reduce::ResidualTable& table;
  Recipe recipe;
  TrainingState state;
  TrainingData data;
  Tensors weights;
  Soap optimiser;
  Objective objective;
  NamedArrays best_weights;
};

Trainer::Trainer(const field::Field& field, const Matrix& modes, const reduce::ResidualTable& table,
                 const Recipe& recipe, const reduce::Device& device, const Progress& progress)
    : _session(std::make_unique<Session>(field, modes, table, recipe, reduce::to_torch(device),
                                         progress)) {}

Trainer::~Trainer() = default;

double Trainer::completion() const {
  const Recipe& recipe = _session->recipe;
  const double steps = static_cast<double>(state().step) / static_cast<double>(recipe.steps);
  return std::clamp(recipe.seconds ? state().seconds / *recipe.seconds : 0, steps, 1.0);
}

void Trainer::step() {
  const Stopwatch stopwatch;
  Session& session = *_session;
  TrainingState& state = session.state;
  const double before = completion();

  const Objective::Slope slope =
      session.objective.differentiate(session.weights, session.training_batch());
  const double warm_up = std::min(warm_up_steps, static_cast<double>(session.recipe.steps) / 10);
  session.update(slope, session.recipe.learning_rate * (1 - before) *
                            std::min(1.0, static_cast<double>(state.step) / warm_up));

  ++state.step;
  state.loss_sum = finite(state.loss_sum + slope.mean_loss);
  state.seconds += stopwatch.seconds();
  if (std::floor(validations * completion()) > std::floor(validations * before))
    conclude();
}

void Trainer::conclude() {
  TrainingState& state = _session->state;
  if (const Index steps = state.step - state.history.back().step; steps > 0)
    _session->validate(std::exchange(state.loss_sum, 0) / static_cast<double>(steps));
}

double Trainer::validation_floor(const Heartbeat& heartbeat) const {
  return _session->table.unit *
         _session->objective.least_mean_loss(_session->validation_batch(), heartbeat);
}

const TrainingState& Trainer::state() const {
  return _session->state;
}

Model Trainer::best_model() const {
  Model model{_session->data.encoder, _session->best_weights, _session->table.coordinates};
  model.decoder.topRows(model.decoder.cols()) *= _session->objective.output_scale();
  return model;
}

Checkpoint Trainer::checkpoint() const {
  return {state(), to_arrays(_session->weights), _session->best_weights,
          to_arrays(_session->optimiser.state())};
}

bool Trainer::restore(const Checkpoint& checkpoint) {
  if (!fits(_session->weights, checkpoint.weights) ||
      !fits(_session->weights, checkpoint.best_weights) ||
      !fits(_session->optimiser.state(), checkpoint.optimiser))
    return false;
  _session->state = checkpoint.state;
  _session->best_weights = checkpoint.best_weights;
  assign(_session->weights, checkpoint.weights);
  assign(_session->optimiser.state(), checkpoint.optimiser);
  return true;
}

} // namespace rbno::learn
