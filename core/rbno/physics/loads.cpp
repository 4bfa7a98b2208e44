#include "rbno/physics/loads.hpp"

#include "rbno/fem/projected_formula.hpp"

#include <fmt/format.h>

namespace rbno::physics {
namespace {

void add_load(std::vector<Load>& loads, Load load) {
  if (!load.formula.is_zero() && (load.boundary >= 0 || !load.cells.empty()))
    loads.push_back(std::move(load));
}

void add_material_loads(std::vector<Load>& loads, const Materials& materials, fem::JetLayout jet) {
  for (Index i = 0; const project::MaterialLaw& law : materials.laws()) {
    const std::vector<std::int32_t> cells = materials.cells_of(i++);
    for (int component = 0; component < std::ssize(law.source); ++component)
      add_load(loads, {law.source[component], {jet.divergence(component)}, cells});
    Load strain{law.strain * project::Expression(-1.0), {}, cells};
    for (int axis = 0; axis < jet.components; ++axis)
      strain.entries.push_back(jet.gradient(axis, axis));
    add_load(loads, std::move(strain));
  }
}

/// The cells that may reach into a ball and are joined to the one at its centre by others that may.
/// So a source does not jump across a gap.
std::vector<std::int32_t> cells_near(Index first, const Vector& distances, double radius,
                                     const mesh::Mesh& mesh) {
  const Vector reach = mesh::cell_diameters(mesh).array() + radius;
  Vector is_near = Vector::Unit(mesh.cell_count(), first);
  for (std::vector open{first}; !open.empty();) {
    const Index cell = open.back();
    open.pop_back();
    for (const std::int32_t other : mesh.neighbours.row(cell)) {
      if (other >= 0 && distances[other] < reach[other] && std::exchange(is_near[other], 1) == 0)
        open.push_back(other);
    }
  }
  return nonzero_entries(is_near);
}

/// A source of the total 1 over what lies in the part of a disc or a ball. The total is that of the
/// very integration which the loss then uses.
Load unit_ball(const mesh::CellPoint& point, double radius, const mesh::Mesh& mesh, int order,
               const std::string& key) {
  const Point centre = mesh::CellMap(mesh, point.cell).push(point.reference);
  std::string squares;
  for (int axis = 0; axis < mesh.dimension; ++axis)
    squares += fmt::format("{}({}-({}))^2", axis > 0 ? "+" : "", "xyz"[axis], centre[axis]);
  Load load{{fmt::format("{}<{}", squares, radius * radius), key}};
  const Vector distances = (mesh::cell_centres(mesh).rowwise() - centre).rowwise().norm();
  load.cells = cells_near(point.cell, distances, radius, mesh);
  const fem::Simplices cells(mesh, load.cells);
  Vector means = (distances(load.cells).array() < radius).cast<double>();
  for (const auto& [cell, profile] : fem::find_profiles(load.formula, cells, order + 1))
    means[cell] = profile.mean;
  const double measure = means.dot(cells.measures);
  if (!(measure > 0))
    throw InputError(key + ".radius", "the radius is too small for this mesh to find the source",
                     "Give a larger one.");
  load.formula = load.formula * project::Expression(1 / measure);
  return load;
}

void add_point_sources(std::vector<Load>& loads, const project::Project& project,
                       const mesh::Mesh& mesh, fem::JetLayout jet, int order) {
  for (Index i = 0; const project::PointSource& source : project.point_sources) {
    const std::string key = fmt::format("physics.point_sources[{}]", i++);
    if (std::ssize(source.value) != jet.components)
      throw InputError(key + ".value",
                       fmt::format("u has {} component(s), and this gives {}", jet.components,
                                   source.value.size()),
                       jet.components == 1 ? "Give one total." : "Give the force along each axis.");
    const Load unit = unit_ball(mesh::locate(mesh, source.at, key + ".at"), radius_of(source, mesh),
                                mesh, order, key);
    const project::Expression per_thickness =
        project.thickness ? project.thickness->within("1/{}") : project::Expression(1.0);
    for (int component = 0; component < jet.components; ++component)
      add_load(loads, {source.value[component] * per_thickness * unit.formula,
                       {jet.divergence(component)},
                       unit.cells});
  }
}

} // namespace

std::vector<Load> sources_of(const Physics& physics, const mesh::Mesh& mesh) {
  const fem::JetLayout jet = physics.layout;
  const std::vector<std::int32_t> cells = nonzero_entries(Vector::Ones(mesh.cell_count()));
  std::vector<Load> loads;
  for (int i = 0; i < std::ssize(physics.source); ++i)
    add_load(loads, {physics.source[i], {jet.divergence(i)}, cells});
  for (int i = 0; i < std::ssize(physics.source_flux); ++i)
    add_load(loads, {physics.source_flux[i] * project::Expression(-1.0),
                     {jet.flux(i / jet.dimension, i % jet.dimension)},
                     cells});
  return loads;
}

std::vector<Load> list_loads(const project::Project& project, const mesh::Mesh& mesh,
                             const Physics& physics, const Conditions& conditions,
                             const Materials* materials, int order) {
  std::vector<Load> loads = sources_of(physics, mesh);
  if (materials != nullptr)
    add_material_loads(loads, *materials, physics.layout);
  add_point_sources(loads, project, mesh, physics.layout, order);
  for (Index i = 0; const project::Boundary& boundary : conditions.boundaries()) {
    for (int component = 0; component < std::ssize(boundary.value); ++component) {
      Load load{.formula = boundary.value[component].value_or(project::Expression()),
                .boundary = i,
                .component = component};
      if (!facets_of(load, conditions).empty())
        add_load(loads, std::move(load));
    }
    ++i;
  }
  return loads;
}

std::vector<Index> facets_of(const Load& load, const Conditions& conditions) {
  if (conditions.boundaries()[load.boundary].type == project::BoundaryType::robin)
    return conditions.weak_facets(load.boundary);
  return conditions.facets(load.boundary, load.component);
}

double radius_of(const project::PointSource& source, const mesh::Mesh& mesh) {
  return source.radius.value_or(mesh::extent(mesh) / 100);
}

} // namespace rbno::physics
