#include "rbno/pipeline/edits.hpp"

#include "rbno/base/error.hpp"
#include "rbno/pipeline/settings.hpp"
#include "rbno/project/consistency.hpp"

#include <nlohmann/json.hpp>

namespace rbno::pipeline {
namespace {

/// All that decides a physics::Problem.
nlohmann::json problem_settings(const Simulation& simulation, project::LossType loss) {
  const project::Project& project = simulation.project();
  nlohmann::json settings = solution_settings(simulation, project.elements.order, loss);
  settings.erase("samples");
  settings["elements"]["solver"] = project.elements.solver;
  for (std::size_t i = 0; i < project.boundaries.size(); ++i)
    settings["boundaries"][i]["groups"] = project.boundaries[i].on;
  return settings;
}

std::vector<std::string> names_in(const project::Project& project) {
  std::vector<std::string> names = project::region_names(project);
  std::ranges::transform(project.boundaries, std::back_inserter(names), &project::Boundary::name);
  std::ranges::transform(project.materials, std::back_inserter(names), &project::Material::name);
  return names;
}

/// The settings without the elements, the sources and the boundary values. What remains of a
/// boundary's values is which components have one.
nlohmann::json without_loads(nlohmann::json settings) {
  settings.erase("elements");
  settings["physics"].erase("source");
  settings["physics"].erase("source_flux");
  for (nlohmann::json& boundary : settings["boundaries"]) {
    for (nlohmann::json& value : boundary["value"])
      value = value.is_null();
  }
  return settings;
}

} // namespace

Survivors find_survivors(const Simulation& earlier, const Simulation& edited,
                         project::LossType loss) try {
  if (&earlier.mesh() != &edited.mesh() || &earlier.field() != &edited.field())
    return Survivors::none;
  const nlohmann::json before = problem_settings(earlier, project::loss_of(earlier.project()));
  const nlohmann::json after = problem_settings(edited, loss);
  // A problem's notes quote names, which those settings leave out.
  if (before == after && (earlier.problem().misreadings().empty() ||
                          names_in(earlier.project()) == names_in(edited.project())))
    return Survivors::problems;
  return without_loads(before) == without_loads(after) ? Survivors::constants : Survivors::none;
} catch (const InputError&) {
  return Survivors::none; // The problem reports a faulty boundary, with its key.
}

} // namespace rbno::pipeline
