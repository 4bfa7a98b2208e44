#include "rbno/project/equation.hpp"

#include "rbno/project/condition.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace rbno::project {
namespace {

const std::vector<Expression>* find_formulas(const Values& values, const std::string& name) {
  const auto found = values.find(name);
  return found == values.end() ? nullptr : &found->second;
}

} // namespace

const std::vector<Expression>* MaterialSettings::property(const std::string& name) const {
  return find_formulas(material.properties, name);
}

const std::vector<Expression>& MaterialSettings::require(const std::string& name,
                                                         std::string_view reason) const {
  if (const std::vector<Expression>* given = property(name))
    return *given;
  if (project.materials.empty())
    throw InputError("materials", fmt::format("no material gives the {}{}", name, reason),
                     fmt::format("Add a list of materials, each with its \"{}\".", name));
  throw InputError(fmt::format("{}.{}", key, name),
                   fmt::format("the material '{}' has no {}{}", material.name, name, reason),
                   fmt::format("Add \"{}\". A material takes nothing from an earlier one.", name));
}

std::vector<Expression> MaterialSettings::modulus(const std::string& name) const {
  const auto has_it = [&](const Material& other) { return other.properties.contains(name); };
  if (project.has_field && std::ranges::none_of(project.materials, has_it))
    return {Expression(1.0)};
  return require(name);
}

const std::vector<Expression>* MaterialSettings::setting(const std::string& name) const {
  const std::vector<Expression>* given = find_formulas(project.equation_settings, name);
  if (given != nullptr && given->size() > 1 && std::ssize(*given) != dimension)
    throw InputError("physics." + name,
                     fmt::format("a list of {} does not fit a {}D part", given->size(), dimension),
                     fmt::format("Give {} entries, one per axis.", dimension));
  return given;
}

const Equation& equation_of(const Project& project) {
  if (!project.equation.empty())
    return Equations::entries().at(project.equation);
  return Equations::entries().at(std::holds_alternative<Elasticity>(project.physics) ? "elasticity"
                                                                                     : "diffusion");
}

bool uses_materials(const Project& project) {
  return !project.materials.empty() || !project.equation.empty() ||
         !project.equation_settings.empty();
}

std::vector<Index> parameters_in(const Project& project, Key::Role role) {
  std::set<Index> found;
  const auto add = [&](std::span<const Expression> formulas, Key::Role own = Key::Role::load) {
    for (const Expression& formula : own == role ? formulas : formulas.first(0))
      found.insert(formula.parameters().begin(), formula.parameters().end());
  };
  const auto add_keys = [&](const std::vector<Key>& keys, const Values& values) {
    for (const Key& key : keys) {
      if (const std::vector<Expression>* formulas = find_formulas(values, key.name))
        add(*formulas, key.role);
    }
  };
  add_keys(equation_of(project).settings, project.equation_settings);
  for (const Material& material : project.materials)
    add_keys(equation_of(project).properties, material.properties);
  for (const Boundary& boundary : project.boundaries) {
    if (boundary.kind != nullptr)
      add_keys(boundary.kind->keys, boundary.settings);
    for (const std::optional<Expression>& value : boundary.value)
      add(std::array{value.value_or(Expression())});
  }
  if (const auto* diffusion = std::get_if<Diffusion>(&project.physics)) {
    add(std::array{diffusion->source});
    add(diffusion->source_flux);
  } else {
    add(std::get<Elasticity>(project.physics).source);
  }
  for (const PointSource& source : project.point_sources)
    add(source.value);
  add(std::array{project.thickness.value_or(Expression())});
  return {found.begin(), found.end()};
}

} // namespace rbno::project
