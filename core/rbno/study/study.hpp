#pragma once

#include "rbno/pipeline/observer.hpp"
#include "rbno/pipeline/plan.hpp"
#include "rbno/study/kind.hpp"
#include "rbno/study/result.hpp"

namespace rbno::study {

/// Where a study of the plan's simulation is kept. It belongs to the basis and model that are
/// stored now.
/// @throws InputError if the studies' settings do not suit the simulation
store::StageFolder folder_of(Kind kind, const pipeline::Plan& plan);

/// Nothing unless the study is finished for these settings.
std::optional<Result> load(Kind kind, const pipeline::Plan& plan);

/// Does the stages that the study needs and then the study, going on where earlier work stopped.
/// Blocks, and uses all of the engine's threads.
/// @throws InputError, and Cancelled if the observer asks to stop
Result run(Kind kind, const pipeline::Plan& plan, const reduce::Device& device,
           pipeline::Observer& observer);

/// run() checks this first.
/// @throws InputError if the study does not take the project's parameters or conditions
void require_suitable(Kind kind, const pipeline::Simulation& simulation);

} // namespace rbno::study
