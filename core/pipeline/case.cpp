#include "rbno/pipeline/case.hpp"

#include "rbno/base/error.hpp"
#include "rbno/mesh/generate.hpp"
#include "rbno/pipeline/capacity.hpp"

#include <fmt/format.h>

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
      _problem(_project, _mesh, *_field, _project.elements.order) {
  for (const project::Quantity& quantity : _project.quantities)
    _quantities.push_back(
        locate(quantity.at, fmt::format("quantities[{}].at", _quantities.size())));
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
  const int dimension = _mesh.dimension;
  // A third coordinate is harmless in 2D, where other programs print one.
  if (std::ssize(coordinates) < dimension || coordinates.size() > 3)
    throw InputError(
        key, fmt::format("{} coordinate(s) do not fit a {}D part", coordinates.size(), dimension),
        dimension == 2 ? "Give x,y." : "Give x,y,z.");
  Point point = _mesh.points.row(0);
  point.head(dimension) = Eigen::RowVectorXd::Map(coordinates.data(), dimension);
  if (const std::optional<mesh::CellPoint> found = mesh::locate(_mesh, point))
    return *found;
  throw InputError(key, fmt::format("the point {} is outside the part", describe(point, dimension)),
                   fmt::format("Choose one in the material, which lies between {} and {}.",
                               describe(_mesh.points.colwise().minCoeff(), dimension),
                               describe(_mesh.points.colwise().maxCoeff(), dimension)));
}

} // namespace rbno::pipeline
