#include "rbno/learn/trainer.hpp"

#include "rbno/learn/network.hpp"
#include "rbno/learn/samples.hpp"
#include "rbno/learn/soap.hpp"
#include "rbno/reduce/tensor_table.hpp"

#include <algorithm>

namespace rbno::learn {
namespace {

constexpr double validations = 50;
constexpr Index validation_points = 4096;
constexpr double warm_up_steps = 50;
/// A gradient is cut back to this many times the running mean of its norm.
constexpr double clip_factor = 3;

double tune(const char* name, double fallback) {
  const char* text = std::getenv(name);
  return text ? std::atof(text) : fallback;
}

/// Some samples at some of the table's points.
struct Batch {
  reduce::TensorTable table;
  at::Tensor inputs;
  at::Tensor log_ratios;
};

Tensors trainable_weights(const NetworkShape& shape, std::uint64_t seed, at::Device device) {
  Random random(seed, Stream::weights, 0);
  Tensors weights = to_tensors(initial_weights(shape, random), device);
  for (const auto& weight : weights)
    weight.second.requires_grad_();
  return weights;
}

} // namespace

const TrainingRecord& TrainingState::best() const {
  return *std::ranges::min_element(history, {}, &TrainingRecord::validation_loss);
}

struct Trainer::Session {
  Session(const field::Field& field, const Matrix& modes, const reduce::ResidualTable& residuals,
          const Recipe& settings, at::Device where, const Progress& progress)
      : table(residuals), recipe(settings), device(where), tensors(table, device),
        data(draw_samples(field, modes, table, recipe, device, progress)),
        weights(trainable_weights({modes.cols(), recipe.width, recipe.blocks, table.size()},
                                  recipe.seed, device)),
        optimiser(weights, {tune("B1", 0.95), tune("B2", 0.95), 1e-12, static_cast<Index>(tune("REF", 20))}), validation(validation_batch()) {
    // The output starts at zero. Measuring in the loss that this leaves makes training the same
    // whatever the loads and however much the field varies.
    const at::NoGradGuard no_gradients;
    typical_loss = std::max(losses(training_batch()).mean().item<double>(), 1e-24);
    output_scale = tune("GAIN", 1) * std::sqrt(typical_loss / static_cast<double>(table.size()));
    validate(typical_loss);
  }

  [[nodiscard]] Batch make_batch(const SampleSet& set, const at::Tensor& samples, Index points,
                                 Random& random) const {
    const reduce::PointSample sample = table.sample(points, random);
    const at::Tensor columns = reduce::to_indices(sample.points, device);
    return {tensors.select(sample), set.inputs.index_select(0, samples),
            set.log_ratios.index({samples.unsqueeze(1), columns}).to(at::kFloat)};
  }

  [[nodiscard]] Batch validation_batch() const {
    Random random(recipe.seed, Stream::quadrature, 1);
    return make_batch(data.validation, at::arange(recipe.validation_samples, at::device(device)),
                      validation_points, random);
  }

  [[nodiscard]] Batch training_batch() const {
    Random random(recipe.seed, Stream::batches, state.step);
    std::vector<Index> samples(recipe.batch);
    for (Index& sample : samples)
      sample = random.below(recipe.training_samples);
    return make_batch(data.training, reduce::to_indices(samples, device), recipe.points, random);
  }

  [[nodiscard]] at::Tensor losses(const Batch& batch) const {
    return batch.table.losses(output_scale * forward(weights, batch.inputs), batch.log_ratios);
  }

  void validate(double training_loss) {
    const at::NoGradGuard no_gradients;
    const double loss = table.unit * losses(validation).mean().item<double>();
    // The largest number stands in for one that is not finite, which JSON could not hold.
    const auto finite = [](double x) { return std::fmin(x, std::numeric_limits<double>::max()); };
    state.history.push_back({state.step, finite(table.unit * training_loss), finite(loss)});
    if (state.best().step == state.step)
      best_weights = to_arrays(weights);
  }

  /// Takes the gradients that backward() left, unless they are not finite.
  void update(double learning_rate) {
    const at::NoGradGuard no_gradients;
    Tensors gradients;
    std::vector<at::Tensor> norms;
    for (const auto& [name, weight] : weights) {
      gradients[name] = std::exchange(weight.mutable_grad(), at::Tensor());
      norms.push_back(gradients[name].flatten().dot(gradients[name].flatten()));
    }
    const double norm = std::sqrt(at::stack(norms).sum().item<double>());
    if (!std::isfinite(norm))
      return;
    if (state.gradient_norm == 0)
      state.gradient_norm = norm;
    const double limit = clip_factor * state.gradient_norm;
    if (norm > limit) {
      for (const auto& gradient : gradients)
        gradient.second.mul_(limit / norm);
    }
    state.gradient_norm = std::lerp(state.gradient_norm, std::min(norm, limit), 0.1);
    optimiser.update(gradients, state.updates++, learning_rate);
  }

  const reduce::ResidualTable& table;
  Recipe recipe;
  at::Device device;
  reduce::TensorTable tensors;
  TrainingData data;
  Tensors weights;
  Soap optimiser;
  Batch validation;
  double typical_loss = 1;
  double output_scale = 1;
  TrainingState state;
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

  const at::Tensor losses = session.losses(session.training_batch());
  // The root keeps the rare samples with huge losses from steering the step.
  (losses / session.typical_loss + 1e-12).sqrt().mean().backward();
  const double warm_up = std::min(warm_up_steps, static_cast<double>(session.recipe.steps) / 10);
  session.update(session.recipe.learning_rate * (1 - before) *
                 std::min(1.0, static_cast<double>(state.step) / warm_up));

  ++state.step;
  state.loss_sum = std::fmin(state.loss_sum + losses.mean().item<double>(),
                             std::numeric_limits<double>::max());
  state.seconds += stopwatch.seconds();
  if (std::floor(validations * completion()) > std::floor(validations * before)) {
    const auto steps = static_cast<double>(state.step - state.history.back().step);
    session.validate(std::exchange(state.loss_sum, 0) / steps);
  }
}

const TrainingState& Trainer::state() const {
  return _session->state;
}

Model Trainer::best_model() const {
  Model model{_session->data.encoder, _session->best_weights, _session->table.coordinates};
  model.decoder.topRows(model.decoder.cols()) *= _session->output_scale;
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
