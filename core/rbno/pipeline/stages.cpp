#include "rbno/pipeline/stages.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/parallel.hpp"
#include "rbno/learn/network.hpp"
#include "rbno/physics/integrate.hpp"
#include "rbno/pipeline/checkpoint.hpp"
#include "rbno/pipeline/stored.hpp"
#include "rbno/pipeline/tested_errors.hpp"
#include "rbno/pipeline/training_data.hpp"
#include "rbno/reduce/load_modes.hpp"

#include <fmt/format.h>

namespace rbno::pipeline {
namespace {

constexpr double seconds_between_checkpoints = 15;

LossFloors find_floors(const learn::Trainer& trainer, const StageContext& context) {
  const Simulation& simulation = context.plan.simulation();
  const SolutionSet snapshots = context.plan.snapshots();
  Vector losses(std::min<Index>(snapshots.count(), 64));
  Task task(context.progress, "floors", losses.size());
  parallel_for(losses.size(), [&](Index i) {
    losses[i] = physics::integrate(simulation.problem().loss(),
                                   simulation.sample(Stream::snapshots, i), snapshots.read(i))[0];
    task.advance();
  });
  return {losses.mean(), trainer.validation_floor([&] { task.advance(0); })};
}

void take_steps(learn::Trainer& trainer, const std::filesystem::path& checkpoints,
                const StageContext& context) {
  constexpr Index parts = 10'000;
  std::size_t records = 0;
  Stopwatch since_saved;
  try {
    while (true) {
      const std::vector<learn::TrainingRecord>& history = trainer.state().history;
      if (std::exchange(records, history.size()) != history.size())
        context.observer.on_training(history);
      context.progress("training", static_cast<Index>(parts * trainer.completion()), parts);
      if (trainer.completion() >= 1)
        return;
      if (context.observer.wants_to_end_training()) {
        trainer.conclude();
        context.observer.on_training(history);
        return;
      }
      if (since_saved.seconds() > seconds_between_checkpoints) {
        save_checkpoint(checkpoints, trainer.checkpoint());
        since_saved = {};
      }
      trainer.step();
    }
  } catch (const Cancelled&) {
    save_checkpoint(checkpoints, trainer.checkpoint());
    throw;
  }
}

/// Where only loads vary the load modes are the whole answer, and the stored network is a blank.
void save_superposition(const store::StageFolder& stage, const StageContext& context) {
  const Simulation& simulation = context.plan.simulation();
  learn::TrainedNetwork blank{.encoder = Matrix::Zero(simulation.field().value_count() + 1, 1),
                              .decoder = Matrix::Zero(2, 1),
                              .architecture = {.inputs = 1, .outputs = 1, .width = 1}};
  Random random(0, Stream::weights, 0);
  blank.weights = learn::initial_weights(*learn::make_network(blank.architecture), random);
  const double loss =
      physics::integrate(simulation.problem().loss(), simulation.sample(Stream::snapshots, 0),
                         context.plan.snapshots().read(0))[0];
  const learn::TrainingState state{.history = {{0, loss, loss}}};
  context.observer.on_training(state.history);
  context.observer.on_note("Only loads vary, so there is nothing to train: each answer is a sum of "
                           "finite element solutions, and is as exact as they are.");
  save_model(stage, blank, state, {.keeps_seconds = !context.plan.has_own_model()});
}

} // namespace

void solve_snapshots(const StageContext& context) {
  const Simulation& simulation = context.plan.simulation();
  context.plan.snapshots().complete(simulation, simulation.problem(), "snapshots", context.progress,
                                    context.team);
  const analysis::ErrorEstimator assess(simulation.problem(), simulation.field());
  for (const std::string& warning :
       assess(simulation.sample(Stream::snapshots, 0), context.plan.snapshots().read(0)).notes)
    context.observer.on_note(warning);
}

void build_basis(const StageContext& context) {
  const Simulation& simulation = context.plan.simulation();
  const project::Project& project = simulation.project();
  const SolutionSet snapshots = context.plan.snapshots();
  const physics::Problem& problem = simulation.problem();
  const reduce::Snapshots stored{snapshots.count(),
                                 [&](Index index) { return snapshots.read(index); }};
  const reduce::Pod pod =
      problem.amplitudes()
          ? reduce::compute_pod_with_loads(problem, simulation.field(), stored, project.basis,
                                           context.device, context.progress)
          : reduce::compute_pod(physics::assemble_matrix(problem.norm(), problem.centre()), stored,
                                project.basis, context.device, context.progress);
  // A few parameters are expected to need few functions.
  if (!project.basis.tolerance && pod.basis.cols() < project.basis.size && !problem.amplitudes())
    context.observer.on_note(fmt::format(
        "The basis has {} functions, not {}: the {} snapshots have no more directions above "
        "round-off.",
        pod.basis.cols(), project.basis.size, snapshots.count()));

  Random random(project.samples.seed, Stream::quadrature, 0);
  save_basis(context.plan.basis(), pod,
             reduce::make_table(simulation.problem(), simulation.field(), pod.basis, pod.mean,
                                random, reduce::pool_points, context.progress, context.device));
}

void train_network(const StageContext& context) {
  const Simulation& simulation = context.plan.simulation();
  const reduce::ResidualTable table = load_table(context.plan);
  const store::StageFolder stage = context.plan.model();
  const std::filesystem::path checkpoints = stage.begin_again() / store::StageFolder::scratch;
  if (table.free_size() == 0) {
    save_superposition(stage, context);
    return;
  }
  std::optional<learn::Checkpoint> checkpoint = load_checkpoint(checkpoints);

  learn::Hyperparameters hyperparameters = plan_hyperparameters(simulation, table.size());
  if (checkpoint)
    learn::adopt_shape(hyperparameters, checkpoint->weights);
  learn::Trainer trainer(gather_training_data(context, hyperparameters, table), hyperparameters,
                         context.device, context.progress);
  if (checkpoint && trainer.restore(*checkpoint))
    context.observer.on_note(fmt::format("Training resumed at step {}.", checkpoint->state.step));
  checkpoint.reset();
  std::optional<LossFloors> floors;
  if (hyperparameters.uses_residual() && context.observer.wants_floors())
    context.observer.on_floors(floors.emplace(find_floors(trainer, context)));
  take_steps(trainer, checkpoints, context);
  if (trainer.state().best().step == 0)
    context.observer.on_note("Training did not improve on the mean solution. If the field varies, "
                             "try more training.steps or a lower training.learning_rate.");
  save_model(stage, trainer.best_model(), trainer.state(),
             {trainer.completion() < 1, floors, /*keeps_seconds=*/!context.plan.has_own_model()});
}

void evaluate_network(const StageContext& context) {
  const Simulation& simulation = context.plan.simulation();
  const std::shared_ptr<const physics::Problem> reference = simulation.reference_problem();
  const SolutionSet solutions = context.plan.test_solutions(simulation.problem().space().order());
  const SolutionSet references = context.plan.test_solutions(reference->space().order());
  solutions.complete(simulation, simulation.problem(), "test solutions", context.progress,
                     context.team);
  references.complete(simulation, *reference, "references", context.progress, context.team);

  const auto surrogate = load_surrogate(context.plan, context.device);
  std::vector<analysis::Score> scores(solutions.count());
  // Wide enough for fast products with the basis. An array has about 100 MB, or on a large mesh a
  // tenth of the basis.
  const Index width = std::clamp<Index>(
      std::max(12'000'000 / reference->space().size(), load_basis_size(context.plan) / 10), 4, 50);
  Task task(context.progress, "test samples", solutions.count());
  parallel_blocks(solutions.count(), width, [&](Index first, Index size) {
    analysis::TestBatch batch{simulation.samples(Stream::test, first, size),
                              solutions.read(first, size)};
    if (reference.get() != &simulation.problem())
      batch.references = references.read(first, size);
    std::ranges::copy(analysis::score(*surrogate, *reference, batch, [&] { task.advance(0); }),
                      scores.begin() + first);
    task.advance(size);
  });
  store_tested_errors(context, *surrogate);
  save_scores(context.plan.scores(), scores);
}

} // namespace rbno::pipeline
