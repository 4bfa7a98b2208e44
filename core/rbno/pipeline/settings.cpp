#include "rbno/pipeline/settings.hpp"

#include "rbno/physics/loads.hpp"
#include "rbno/pipeline/stored_mesh.hpp"
#include "rbno/project/condition.hpp"
#include "rbno/store/atomic_file.hpp"
#include "rbno/store/hash.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace rbno::pipeline {
namespace {

using nlohmann::json;
using store::bytes_of;

template <typename Value>
void put(json& section, const char* key, const std::optional<Value>& value) {
  if (!value)
    return;
  if constexpr (std::is_enum_v<Value>)
    section[key] = project::spelling(*value);
  else
    section[key] = *value;
}

json texts(const std::vector<project::Expression>& expressions) {
  json list = json::array();
  for (const project::Expression& expression : expressions)
    list.push_back(expression.text());
  return list;
}

json encode(const project::Diffusion& physics) {
  return {{"type", "diffusion"},
          {"source", physics.source.text()},
          {"source_flux", texts(physics.source_flux)},
          {"weighting", physics.weighting == project::Weighting::plain ? "plain" : "energy"}};
}

json encode(const project::Elasticity& physics) {
  return {{"type", "elasticity"},
          {"poisson_ratio", physics.poisson_ratio},
          {"plane", physics.plane == project::Plane::strain ? "strain" : "stress"},
          {"source", texts(physics.source)},
          {"symmetry_weight", physics.symmetry_weight}};
}

json encode(const project::PiecewiseField& field) {
  json regions = json::array();
  for (const project::Region& region : field.regions) {
    const bool uniform = region.distribution == project::Distribution::uniform;
    regions.push_back({{"distribution", uniform ? "uniform" : "log_uniform"},
                       {"range", {region.low, region.high}}});
  }
  return {{"type", "piecewise"}, {"background", field.background.text()}, {"regions", regions}};
}

json encode(const project::OperatorCovariance& covariance) {
  return {{"delta", covariance.delta}, {"gamma", covariance.gamma}};
}

json encode(const project::MaternCovariance& covariance) {
  return {{"correlation_length", covariance.correlation_length},
          {"standard_deviation", covariance.standard_deviation}};
}

json encode(const project::GaussianField& field) {
  json section = std::visit([](const auto& kind) { return encode(kind); }, field.covariance);
  section.update({{"type", "gaussian"},
                  {"mean", field.mean.text()},
                  {"alpha", field.alpha},
                  {"coefficient", field.coefficient.text()}});
  return section;
}

/// Groups count by their facets, so renaming one changes nothing.
std::string hash_facets(const mesh::Mesh& mesh, const std::vector<std::string>& names) {
  const std::set<std::int32_t> facets = mesh::facets_named(mesh, names, "boundaries");
  return store::hash({bytes_of(std::vector(facets.begin(), facets.end()))});
}

void put_values(json& section, const project::Values& values) {
  for (const auto& [key, formulas] : values)
    section[key] = texts(formulas);
}

std::string boundary_type_name(const project::Boundary& boundary) {
  constexpr std::array names{"dirichlet", "neumann", "robin", "slip"};
  return boundary.kind != nullptr ? boundary.kind->name
                                  : names.at(static_cast<std::size_t>(boundary.type));
}

json encode(const project::Boundary& boundary, const mesh::Mesh& mesh) {
  json values = json::array();
  for (const std::optional<project::Expression>& value : boundary.value)
    values.push_back(value ? json(value->text()) : json());
  json encoded{{"on", hash_facets(mesh, boundary.on)},
               {"type", boundary_type_name(boundary)},
               {"value", values}};
  if (boundary.is_total)
    encoded["total"] = true;
  if (boundary.type == project::BoundaryType::robin && boundary.kind == nullptr)
    encoded["coefficient"] = boundary.coefficient.text();
  put_values(encoded, boundary.settings);
  return encoded;
}

/// What a project says of its physics beside the structs of project::Physics.
void put_equation(json& settings, const project::Project& project, const mesh::Mesh& mesh) {
  json& physics = settings["physics"];
  if (!project.equation.empty())
    physics["type"] = project.equation;
  if (const auto* elasticity = std::get_if<project::Elasticity>(&project.physics);
      elasticity != nullptr && !elasticity->has_poisson_ratio)
    physics.erase("poisson_ratio");
  put_values(physics, project.equation_settings);
  if (project.thickness)
    physics["thickness"] = project.thickness->text();
  for (const project::PointSource& source : project.point_sources)
    physics["point_sources"].push_back({{"at", source.at},
                                        {"value", texts(source.value)},
                                        {"radius", physics::radius_of(source, mesh)}});
  if (project.materials.empty())
    return;
  // Materials count by their cells, so renaming one changes nothing.
  const std::string cells = store::hash({bytes_of(physics::assign_materials(project, mesh))});
  for (const project::Material& material : project.materials)
    put_values(settings["materials"].emplace_back(json{{"cells", cells}}), material.properties);
}

} // namespace

json field_settings(const Simulation& simulation) {
  json field =
      std::visit([](const auto& kind) { return encode(kind); }, simulation.project().field);
  field["sites"] = store::hash({bytes_of(simulation.field().plain().owners())});
  // The mesh itself stands for its file, for all that the file includes, and for its path.
  json settings{{"geometry", hash_of(simulation.mesh())}, {"field", field}};
  for (const project::Parameter& parameter : simulation.field().parameters()) {
    constexpr std::array names{"uniform", "log_uniform", "normal", "log_normal"};
    // The ends of a log-normal range are computed, so their last digits depend on the machine.
    const int digits = parameter.is_normal() ? 10 : 17;
    settings["parameters"].push_back(
        {{"name", lower_case(parameter.name)},
         {"distribution", names.at(static_cast<std::size_t>(parameter.distribution))},
         {"range", fmt::format("{0:.{2}g} to {1:.{2}g}", parameter.low, parameter.high, digits)}});
  }
  for (const Index i : simulation.field().material_parameters())
    settings["parameters"][i]["changes_material"] = true;
  return settings;
}

json solution_settings(const Simulation& simulation, int order,
                       std::optional<project::LossType> loss) {
  const project::Project& project = simulation.project();
  json settings = field_settings(simulation);
  settings["physics"] = std::visit([](const auto& kind) { return encode(kind); }, project.physics);
  if (loss.value_or(project::loss_of(project)) == project::LossType::balanced) {
    settings["physics"]["loss"] = "balanced";
    for (const char* unused : {"weighting", "symmetry_weight"})
      settings["physics"].erase(unused);
  }
  put_equation(settings, project, simulation.mesh());
  for (const project::Boundary& boundary : project.boundaries)
    settings["boundaries"].push_back(encode(boundary, simulation.mesh()));
  put(settings["scales"], "length", project.scales.length);
  put(settings["scales"], "coefficient", project.scales.coefficient);
  settings["elements"]["order"] = order;
  settings["samples"]["seed"] = project.samples.seed;
  return settings;
}

json basis_settings(const Simulation& simulation, std::optional<project::LossType> loss) {
  const project::Project& project = simulation.project();
  json settings = solution_settings(simulation, project.elements.order, loss);
  settings["samples"]["snapshots"] = project.samples.snapshots;
  settings["basis"] = project.basis.tolerance ? json{{"tolerance", *project.basis.tolerance}}
                                              : json{{"size", project.basis.size}};
  return settings;
}

json training_settings(const Simulation& simulation) {
  const project::Project& project = simulation.project();
  json settings = basis_settings(simulation);
  put(settings["samples"], "train", project.samples.train);
  settings["samples"]["validation"] = project.samples.validation;
  json& network = settings["network"] = json::object();
  put(network, "width", project.network.width);
  put(network, "blocks", project.network.blocks);
  put(network, "modes", project.network.modes);
  put(network, "type", project.network.type);
  put(network, "preset", project.network.preset);
  put(network, "image", project.network.image);
  json& training = settings["training"] = json::object();
  put(training, "steps", project.training.steps);
  put(training, "batch", project.training.batch);
  put(training, "points", project.training.points);
  put(training, "learning_rate", project.training.learning_rate);
  put(training, "seconds", project.training.seconds);
  put(training, "loss", project.training.loss);
  put(training, "optimiser", project.training.optimiser);
  put(training, "weight_decay", project.training.weight_decay);
  put(training, "schedule", project.training.schedule);
  put(training, "decay", project.training.decay);
  put(training, "decay_steps", project.training.decay_steps);
  put(training, "residual", project.training.residual);
  return settings;
}

json quantity_settings(const Simulation& simulation) {
  const project::Project& project = simulation.project();
  json list = json::array();
  for (Index i = 0; const project::Quantity& quantity : project.quantities) {
    const std::vector<std::int32_t> cells =
        analysis::cells_of(project, i++, simulation.mesh(), simulation.field());
    list.push_back({{"type", quantity.type},
                    {"of", quantity.of},
                    {"at", quantity.at},
                    {"on", hash_facets(simulation.mesh(), quantity.on)},
                    {"cells", store::hash({bytes_of(cells)})}});
  }
  return list;
}

} // namespace rbno::pipeline
