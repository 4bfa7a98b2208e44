#pragma once

#include "rbno/analysis/evaluation.hpp"
#include "rbno/pipeline/observer.hpp"
#include "rbno/pipeline/plan.hpp"

namespace rbno::pipeline {

struct RunOptions {
  Stage until = Stage::evaluate;
  reduce::Device device;
  bool retrain = false; ///< Even if a network is stored, such as one whose training was ended early
};

struct RunReport {
  PerStage<StageReport> stages;
  std::optional<Index> basis_size;           ///< Once the run has passed `pod`
  std::optional<analysis::TestSummary> test; ///< Once it has passed `evaluate`
};

/// The main job: does each stage that is not finished, going on where an earlier run stopped.
/// Blocks, and uses all of the engine's threads.
/// @throws InputError before anything stored is changed
/// @throws Cancelled if the observer asks to stop
RunReport run(const Plan& plan, const RunOptions& options, Observer& observer);

} // namespace rbno::pipeline
