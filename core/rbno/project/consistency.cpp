#include "rbno/project/consistency.hpp"

#include "rbno/project/condition.hpp"
#include "rbno/project/equation.hpp"

#include <fmt/format.h>

namespace rbno::project {
namespace {

void check_boundaries(const Project& project) {
  const Equation& equation = equation_of(project);
  for (Index i = 0; const Boundary& boundary : project.boundaries) {
    const std::string key = fmt::format("boundaries[{}].type", i++);
    if (boundary.kind == nullptr)
      continue;
    if (boundary.kind->is_elastic != equation.is_elastic)
      throw InputError(
          key,
          fmt::format("{} is a condition of {}, and the physics is {}", boundary.kind->name,
                      boundary.kind->is_elastic ? "elasticity" : "diffusion", equation.name),
          "Choose another type of condition, or change physics.type.");
    if (boundary.type == BoundaryType::robin)
      require_balanced_loss(project, key, boundary.kind->name);
  }
}

void check_parameters(const Project& project) {
  const std::vector<std::string> regions = region_names(project);
  for (Index i = 0; const Parameter& parameter : project.parameters) {
    const std::string key = fmt::format("parameters[{}].name", i++);
    if (std::ranges::count(regions, lower_case(parameter.name), lower_case) > 0)
      throw InputError(key, fmt::format("a region of the field is called '{}' too", parameter.name),
                       "Rename one of them: tables of cases and Sobol indices go by these names.");
  }
  if (!project.parameters.empty())
    require_balanced_loss(project, "parameters", "a project with parameters");
}

} // namespace

void require_balanced_loss(const Project& project, const std::string& key,
                           std::string_view feature) {
  if (loss_of(project) == LossType::paper)
    throw InputError(
        key, fmt::format("{} needs the balanced loss, and physics.loss is \"paper\"", feature),
        project.loss ? "Set physics.loss to \"balanced\"."
                     : "Set physics.loss to \"balanced\". It is the paper's here because the "
                       "project has scales or a symmetry_weight.");
}

void require_consistent(const Project& project) {
  if (const auto* elasticity = std::get_if<Elasticity>(&project.physics);
      elasticity != nullptr && !elasticity->has_poisson_ratio && !uses_materials(project))
    throw InputError("physics.poisson_ratio", "this key is missing", "Add \"poisson_ratio\".");
  check_boundaries(project);
  check_parameters(project);
  for (const auto& setting : project.equation_settings)
    require_balanced_loss(project, "physics." + setting.first, "physics." + setting.first);
  if (uses_materials(project))
    require_balanced_loss(project, "materials", "a project with materials");
  if (!project.point_sources.empty())
    require_balanced_loss(project, "physics.point_sources", "a point source");
}

std::vector<std::string> region_names(const Project& project) {
  std::vector<std::string> names;
  if (const auto* field = std::get_if<PiecewiseField>(&project.field))
    std::ranges::transform(field->regions, std::back_inserter(names), &Region::name);
  return names;
}

std::vector<std::string> input_names(const Project& project) {
  std::vector<std::string> names = region_names(project);
  std::ranges::transform(project.parameters, std::back_inserter(names), &Parameter::name);
  if (!names.empty() && std::holds_alternative<GaussianField>(project.field))
    names.emplace_back("field");
  return names;
}

Index count_material_inputs(const Project& project) {
  return std::ssize(region_names(project)) +
         std::ssize(parameters_in(project, Key::Role::material));
}

} // namespace rbno::project
