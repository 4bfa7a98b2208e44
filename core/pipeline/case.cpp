#include "rbno/pipeline/case.hpp"

#include "rbno/mesh/generate.hpp"
#include "rbno/pipeline/capacity.hpp"

namespace rbno::pipeline {
namespace {

mesh::Mesh mesh_for(const project::Project& project) {
  if (const auto* grid = std::get_if<project::GridGeometry>(&project.geometry))
    require_solvable(project, mesh::count_cells(*grid), static_cast<int>(grid->cells.size()));
  return mesh::make_mesh(project.geometry);
}

project::Project fitted(project::Project project, const mesh::Mesh& mesh) {
  require_solvable(project, static_cast<double>(mesh.cell_count()), mesh.dimension);
  for (project::Boundary& boundary : project.boundaries) {
    for (std::string& name : boundary.on)
      name = mesh::boundary_spelling(mesh, name);
  }
  if (auto* field = std::get_if<project::PiecewiseField>(&project.field)) {
    for (project::Region& region : field->regions) {
      if (auto* group = std::get_if<std::string>(&region.cells))
        *group = mesh::region_spelling(mesh, *group);
    }
  }
  return project;
}

} // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): a move could precede the meshing.
Case::Case(project::Project project) : Case(project, mesh_for(project)) {}

Case::Case(project::Project project, mesh::Mesh mesh)
    : _project(fitted(std::move(project), mesh)), _mesh(std::move(mesh)),
      _field(field::make_field(_project.field, _mesh)),
      _problem(_project, _mesh, *_field, _project.elements.order),
      _quantities(analysis::make_quantities(_project, _mesh, *_field, _problem)) {
  for (const project::Quantity& quantity : _project.quantities) {
    if (quantity.type == project::QuantityType::point)
      _points.push_back(locate(quantity.at, {}));
  }
}

const std::vector<analysis::Quantity>& Case::reference_quantities() const {
  const std::shared_ptr<const physics::Problem> reference = reference_problem();
  if (reference.get() == &_problem)
    return _quantities;
  const std::scoped_lock lock(_reference_mutex);
  if (_reference_quantities.size() != _quantities.size())
    _reference_quantities = analysis::make_quantities(_project, _mesh, *_field, *reference);
  return _reference_quantities;
}

std::shared_ptr<const physics::Problem> Case::reference_problem() const {
  return problem_at(_project.elements.reference_order);
}

std::shared_ptr<const physics::Problem> Case::problem_at(int order) const {
  if (order == _project.elements.order)
    return {&_problem, [](const physics::Problem*) {}};
  if (order != _project.elements.reference_order)
    return std::make_shared<physics::Problem>(_project, _mesh, *_field, order);
  const std::scoped_lock lock(_reference_mutex);
  if (!_reference)
    _reference = std::make_shared<physics::Problem>(_project, _mesh, *_field, order);
  return _reference;
}

Vector Case::sample(Stream stream, Index index) const {
  return _field->sample(_project.samples.seed, stream, index);
}

Matrix Case::samples(Stream stream, Index first, Index count) const {
  Matrix coefficients(_field->sites().rows(), count);
  for (Index i = 0; i < count; ++i)
    coefficients.col(i) = sample(stream, first + i);
  return coefficients;
}

mesh::CellPoint Case::locate(std::span<const double> coordinates, const std::string& key) const {
  return mesh::locate(_mesh, coordinates, key);
}

} // namespace rbno::pipeline
