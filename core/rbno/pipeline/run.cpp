#include "rbno/pipeline/run.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/parallel.hpp"
#include "rbno/physics/amplitudes.hpp"
#include "rbno/pipeline/capacity.hpp"
#include "rbno/pipeline/stored.hpp"
#include "rbno/pipeline/stored_mesh.hpp"
#include "rbno/pipeline/tested_errors.hpp"
#include "rbno/pipeline/tracker.hpp"
#include "rbno/pipeline/training_data.hpp"
#include "rbno/store/run_folder.hpp"

#include <fmt/format.h>

namespace rbno::pipeline {
namespace {

/// A finished run of release 1 lacks its mesh, and any run's file may have been saved again.
void renew_mesh(const Plan& plan, std::optional<store::RunLock>& lock) try {
  if (lock || !lacks_mesh(plan.simulation().mesh(), plan.folder()))
    return;
  lock.emplace(plan.folder());
  store_mesh(plan.simulation().mesh(), plan.folder());
} catch (const std::runtime_error&) {
  // In a folder that cannot be written, it is made whenever it is needed.
}

/// Quantities can change while every stage stays finished. Their errors are then stored again,
/// unless the folder cannot be written.
TestedErrors renew_tested_errors(const Plan& plan, const reduce::Device& device, Observer& observer,
                                 std::optional<store::RunLock>& lock) {
  const auto surrogate = load_surrogate(plan, device);
  try {
    if (!lock && lacks_tested_errors(plan))
      lock.emplace(plan.folder());
  } catch (const std::runtime_error&) {
    // They are then measured whenever they are needed.
  }
  if (Tracker tracker({Stage::evaluate}, observer); lock)
    store_tested_errors({plan, device, observer, std::ref(tracker)}, *surrogate);
  return find_tested_errors(plan, *surrogate);
}

} // namespace

void require_learnable(const Simulation& simulation) {
  const field::Field& field = simulation.field();
  if (field.value_count() == 0)
    throw InputError(
        simulation.project().has_field ? "field.regions" : "parameters",
        "nothing is uncertain, so there is nothing to learn",
        "Add a parameter and use its name in a load or a material, or give the field a "
        "region with a range. `rbno solve` gives the one solution.");
  if (const auto& amplitudes = simulation.problem().amplitudes()) {
    if (const auto [share, key] = amplitudes->usual_misfit();
        share > physics::Amplitudes::tolerated_misfit)
      throw InputError(key,
                       fmt::format("the parameters move or reshape this load too much to learn: a "
                                   "sum of fixed shapes misses it by {}",
                                   analysis::describe_share(share)),
                       "Make it smooth and wider, narrow the ranges, or use several fixed loads "
                       "with an amplitude each. `rbno solve` takes it as it is.");
  }
  const physics::Problem& problem = simulation.problem();
  // Load cases that all leave the part at rest show only when they are solved.
  if (problem.amplitudes() ? problem.amplitudes()->size() == 0
                           : analysis::driving_loss(problem, field.centre()) == 0)
    throw InputError("boundaries",
                     "nothing drives the problem, so every sample has the same solution",
                     "Add a source, a Neumann load, or Dirichlet values that differ.");
}

std::string describe_duration(double seconds) {
  if (seconds < 0.95)
    return "under 1 s";
  if (seconds < 99.5)
    return fmt::format("{:.0f} s", seconds);
  return seconds < 99.5 * 60 ? fmt::format("{:.0f} min", seconds / 60)
                             : fmt::format("{:.1f} h", seconds / 3600);
}

RunReport run(const Plan& plan, const RunOptions& options, Observer& observer) {
  adopt_thread_count();
  require_learnable(plan.simulation());
  plan.require_room();
  const project::Project& project = plan.simulation().project();
  if (options.until >= Stage::train)
    plan_architecture(plan.simulation(), learn::make_hyperparameters(project, project.basis.size),
                      project.basis.size);
  // The boundary data may be at fault at the reference order's nodes alone.
  if (options.until == Stage::evaluate && !plan.is_finished(Stage::evaluate))
    std::ignore = plan.simulation().reference_problem();
  // A finished run may lie in a folder that cannot be written.
  std::optional<store::RunLock> lock;

  constexpr PerStage<void (*)(const StageContext&)> work{
      {solve_snapshots, build_basis, train_network, evaluate_network}};
  RunReport report;
  for (const Stage stage : all_stages) {
    if (stage > options.until)
      break;
    const Stopwatch stopwatch;
    const bool is_needed = !plan.is_finished(stage) || (stage == Stage::train && options.retrain);
    if (is_needed) {
      if (!lock) {
        require_capacity(plan, options.until);
        require_device(plan, options.until, options.device);
        lock.emplace(plan.folder());
        store_mesh(plan.simulation().mesh(), plan.folder());
      }
      if (const std::optional<std::string> damage = plan.find_damage(stage))
        observer.on_note(*damage + ", and will be computed again.");
      Tracker tracker({stage}, observer);
      tracker("preparing", 0, 1);
      work[stage]({plan, options.device, observer, std::ref(tracker), options.team});
    }
    report.stages[stage] = {stopwatch.seconds(), is_needed};
    observer.on_finished(stage, report.stages[stage]);
  }
  renew_mesh(plan, lock);
  if (options.until >= Stage::pod)
    report.basis_size = load_basis_size(plan);
  if (options.until >= Stage::evaluate) {
    const std::vector<analysis::Score> scores = load_scores(plan);
    report.test = analysis::summarise(scores);
    report.verdict = analysis::report_accuracy(
        scores, project, plan.simulation().problem(), load_basis_size(plan),
        renew_tested_errors(plan, options.device, observer, lock).energy);
  }
  return report;
}

void assist(const Communicator& communicator,
            const std::function<std::unique_ptr<Simulation>()>& make_simulation) {
  std::unique_ptr<Simulation> simulation;
  communicator.serve([&](const nlohmann::json& job, const Heartbeat& heartbeat) {
    if (!simulation)
      simulation = make_simulation();
    solve_share(*simulation, job, communicator, heartbeat);
  });
}

} // namespace rbno::pipeline
