#include "rbno/study/study.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/parallel.hpp"
#include "rbno/pipeline/run.hpp"
#include "rbno/pipeline/settings.hpp"
#include "rbno/pipeline/stored_mesh.hpp"
#include "rbno/pipeline/tracker.hpp"
#include "rbno/store/run_folder.hpp"
#include "rbno/study/context.hpp"

namespace rbno::study {
namespace {

using pipeline::Stage;

struct Entry {
  const char* name;
  void (*work)(Context&);
  std::optional<Stage> needs;
  /// The options that it depends on, beside what its stages depend on.
  std::vector<std::string> options;
};

const Entry& entry_of(Kind kind) {
  static const std::array<Entry, all_kinds.size()> entries{{
      {"convergence", study_convergence, {}, {"samples", "coarser", "finer", "orders"}},
      {"basis", study_basis, Stage::pod, {"samples", "reference_order"}},
      {"samples",
       study_samples,
       Stage::pod,
       {"samples", "reference_order", "training_samples", "steps", "seconds"}},
      {"ratio", study_ratio, Stage::train, {"samples", "reference_order"}},
      {"compare", study_compare, Stage::pod, {"samples", "preset", "steps", "seconds"}},
      {"reconstruction", study_reconstruction, {}, {"samples"}},
      {"weights", study_weights, Stage::pod, {}},
  }};
  return entries.at(static_cast<std::size_t>(kind));
}

Options options_for(Kind kind, const pipeline::Simulation& simulation) {
  Options options = make_options(simulation.project(), simulation.mesh().dimension);
  if (kind == Kind::compare && !options.steps && !options.seconds &&
      simulation.project().network.preset != project::Preset::paper)
    options.seconds = usual_seconds;
  return options;
}

Json describe_options(Kind kind, const pipeline::Simulation& simulation) {
  const Options options = options_for(kind, simulation);
  const auto or_null = [](const auto& value) { return value ? Json(*value) : Json(); };
  const Json all{{"samples", options.samples},
                 {"reference_order", options.reference_order},
                 {"coarser", options.coarser},
                 {"finer", options.finer},
                 {"orders", options.orders},
                 {"training_samples", options.training_samples},
                 {"preset", project::spelling(simulation.project().network.preset.value_or(
                                project::Preset::cpu))},
                 {"steps", or_null(options.steps)},
                 {"seconds", or_null(options.seconds)}};
  Json used = Json::object();
  for (const std::string& key : entry_of(kind).options)
    used[key] = all.at(key);
  return used;
}

} // namespace

void require_suitable(Kind kind, const pipeline::Simulation& simulation) {
  const bool uses_vertices = kind == Kind::compare || kind == Kind::reconstruction;
  if (!simulation.project().parameters.empty() &&
      (uses_vertices || kind == Kind::basis || kind == Kind::weights))
    throw InputError("parameters",
                     fmt::format("the study '{}' does not take parameters", entry_of(kind).name),
                     "Choose convergence, ratio or samples.");
  if (uses_vertices && simulation.problem().conditions().has_weak_facets())
    throw InputError("boundaries",
                     fmt::format("the study '{}' needs values at the vertices, which cannot hold "
                                 "convection or slip on a slanted face",
                                 entry_of(kind).name),
                     "Choose another study.");
}

std::string name_of(Kind kind) {
  return entry_of(kind).name;
}

Kind find_kind(const std::string& name) {
  std::vector<std::string> names;
  for (const Kind kind : all_kinds) {
    if (names.emplace_back(name_of(kind)) == name)
      return kind;
  }
  throw unknown_name("", "study", name, names);
}

store::StageFolder folder_of(Kind kind, const pipeline::Plan& plan) {
  const pipeline::Simulation& simulation = plan.simulation();
  const project::Project& project = simulation.project();
  const std::optional<Stage> needs = entry_of(kind).needs;
  nlohmann::json settings =
      needs == Stage::train || kind == Kind::samples ? pipeline::training_settings(simulation)
      : needs                                        ? pipeline::basis_settings(simulation)
              : pipeline::solution_settings(simulation, project.elements.order);
  if (kind == Kind::compare)
    settings["samples"]["validation"] = project.samples.validation;
  if (needs)
    settings["upstream"] =
        (needs == Stage::train ? plan.model() : plan.basis()).results()["fingerprint"];
  settings["studies"] = describe_options(kind, simulation);
  return {plan.folder(), "studies/" + name_of(kind), settings};
}

std::optional<Result> load(Kind kind, const pipeline::Plan& plan) {
  const store::StageFolder stage = folder_of(kind, plan);
  if (!stage.is_finished())
    return std::nullopt;
  try {
    return read_result(stage.path());
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

Result run(Kind kind, const pipeline::Plan& plan, const reduce::Device& device,
           pipeline::Observer& observer) {
  const Entry& entry = entry_of(kind);
  require_suitable(kind, plan.simulation());
  folder_of(kind, plan).require_ours();
  if (std::optional<Result> stored = load(kind, plan))
    return std::move(*stored);
  if (entry.needs)
    pipeline::run(plan, {.until = *entry.needs, .device = device}, observer);

  adopt_thread_count();
  const store::RunLock lock(plan.folder());
  pipeline::store_mesh(plan.simulation().mesh(), plan.folder());
  pipeline::Tracker tracker({.stage = Stage::evaluate, .study = entry.name}, observer);
  tracker("preparing", 0, 1);
  const store::StageFolder stage = folder_of(kind, plan);
  const std::filesystem::path folder = stage.begin();
  Context context({plan, device, observer, std::ref(tracker)}, options_for(kind, plan.simulation()),
                  folder / store::StageFolder::scratch);
  context.result.json = {{"study", entry.name},
                         {"options", describe_options(kind, plan.simulation())},
                         {"notes", Json::array()}};
  entry.work(context);
  write_result(folder, context.result);
  stage.finish(nlohmann::json::object());
  return read_result(stage.path());
}

} // namespace rbno::study
