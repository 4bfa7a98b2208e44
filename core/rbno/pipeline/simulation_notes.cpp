#include "rbno/pipeline/simulation.hpp"

#include "rbno/physics/loads.hpp"
#include "rbno/project/units.hpp"

#include <fmt/format.h>

namespace rbno::pipeline {

std::vector<std::string> Simulation::notes() const {
  std::vector<std::string> notes;
  const auto* elasticity = std::get_if<project::Elasticity>(&project().physics);
  if (keeps_stored_loss())
    notes.emplace_back("This run was made with the paper's loss, and goes on with it. That loss is "
                       "far too stiff for slender parts and soft layers. To retrain with the "
                       "balanced loss, set physics.loss to balanced and run again.");
  else if (problem().is_balanced() && elasticity != nullptr && elasticity->symmetry_weight > 0)
    notes.emplace_back(
        "physics.symmetry_weight has no effect: the balanced loss finds its own weights.");
  const project::UnitSymbols units(project(), mesh().dimension);
  for (Index i = 0; const project::PointSource& source : project().point_sources) {
    if (!source.radius)
      notes.push_back(fmt::format(
          "physics.point_sources[{}] is spread over a radius of {:.3g}{}{}. "
          "Values near it depend on that; give \"radius\" to set it.",
          i, physics::radius_of(source, mesh()), units.length.empty() ? "" : " ", units.length));
    ++i;
  }
  if (mesh().dimension == 2 && project().units && !project().thickness &&
      (!project().point_sources.empty() ||
       std::ranges::any_of(project().boundaries, &project::Boundary::is_total)))
    notes.push_back(
        fmt::format("There is no physics.thickness, so totals act on a part that is 1 {} thick.",
                    units.length));
  const std::vector<Index> of_loads = project::parameters_in(project(), project::Key::Role::load);
  for (Index i = 0; i < std::ssize(project().parameters); ++i) {
    if (std::ranges::count(of_loads, i) + std::ranges::count(field().material_parameters(), i) == 0)
      notes.push_back(fmt::format("No formula has the parameter {}, so it changes nothing.",
                                  project().parameters[i].name));
  }
  for (const physics::Misreading& misreading : problem().misreadings())
    notes.push_back(misreading.note);
  notes.insert(notes.end(), part().quantity_notes.begin(), part().quantity_notes.end());
  return notes;
}

} // namespace rbno::pipeline
