#pragma once

#include "rbno/analysis/accuracy_report.hpp"
#include "rbno/pipeline/observer.hpp"
#include "rbno/pipeline/plan.hpp"

namespace rbno::pipeline {

struct RunOptions {
  Stage until = Stage::evaluate;
  reduce::Device device;
  bool retrain = false; ///< Even if a network is stored, such as one whose training was ended early
  /// The ranks that this process leads, which share the finite element solutions. Null for none.
  const Communicator* team = nullptr;
};

struct RunReport {
  PerStage<StageReport> stages;
  std::optional<Index> basis_size;           ///< Once the run has passed `pod`
  std::optional<analysis::TestSummary> test; ///< Once it has passed `evaluate`, as is the next
  std::optional<analysis::AccuracyReport> verdict;
};

/// Some projects can be solved and yet leave nothing to learn. run() checks this first.
/// @throws InputError that says what to vary or to load
void require_learnable(const Simulation& simulation);

/// The main job: does each stage that is not finished, going on where an earlier run stopped.
/// Blocks, and uses all of the engine's threads.
/// @throws InputError before anything stored is changed
/// @throws Cancelled if the observer asks to stop
RunReport run(const Plan& plan, const RunOptions& options, Observer& observer);

/// What the other ranks do while rank 0 runs: their share of the snapshots and of the test
/// solutions, written to its run folder.
/// @param make_simulation Called for the first job, so that rank 0 alone reports a faulty project
void assist(const Communicator& communicator,
            const std::function<std::unique_ptr<Simulation>()>& make_simulation);

} // namespace rbno::pipeline
