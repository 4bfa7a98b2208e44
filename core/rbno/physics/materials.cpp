#include "rbno/physics/materials.hpp"

#include "rbno/physics/stiffness_evaluator.hpp"

#include <Eigen/Eigenvalues>
#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace rbno::physics {
namespace {

std::vector<std::int32_t> place_of(const project::Material& material, const std::string& key,
                                   const mesh::Mesh& mesh) {
  if (const auto* where = std::get_if<project::Expression>(&material.cells))
    return nonzero_entries((*where)(mesh::cell_centres(mesh)));
  const auto* group = std::get_if<std::string>(&material.cells);
  if (group == nullptr)
    return nonzero_entries(Vector::Ones(mesh.cell_count()));
  const auto found = mesh.regions.find(mesh::region_spelling(mesh, *group));
  if (found == mesh.regions.end())
    throw unknown_name(key + ".group", "group", *group, mesh::names(mesh.regions));
  return found->second;
}

InputError lacks_material(const mesh::Mesh& mesh, const std::vector<std::int32_t>& owners) {
  const Index cell = std::ranges::find(owners, -1) - owners.begin();
  std::string group;
  for (const auto& [name, cells] : mesh.regions) {
    if (std::ranges::binary_search(cells, cell))
      group = fmt::format(" in the group '{}'", name);
  }
  return {"materials",
          fmt::format("{} cells have no material, such as the one at {}{}",
                      std::ranges::count(owners, -1),
                      describe(mesh::cell_centres(mesh).row(cell), mesh.dimension), group),
          "Give them one, or put first a material without \"group\" and \"where\" for the rest."};
}

/// The centre of each cell or facet, and then a point just inside each of its corners.
Points points_within(const fem::Simplices& simplices) {
  const Index count = simplices.size();
  Points points(count * (simplices.dimension() + 2), 3);
  for (Index i = 0; i < count; ++i) {
    const Point centre = points.row(i) = simplices.centre(i);
    for (Index row = i + count; const std::int32_t vertex : simplices.vertices.row(i)) {
      points.row(row) = centre + 0.99 * (simplices.points.row(vertex) - centre);
      row += count;
    }
  }
  return points;
}

} // namespace

std::vector<std::int32_t> assign_materials(const project::Project& project,
                                           const mesh::Mesh& mesh) {
  std::vector<std::int32_t> owners(mesh.cell_count(), project.materials.empty() ? 0 : -1);
  const auto key = [](std::int32_t i) { return fmt::format("materials[{}]", i); };
  for (std::int32_t i = 0; i < std::ssize(project.materials); ++i) {
    for (const std::int32_t cell : place_of(project.materials[i], key(i), mesh))
      owners[cell] = i;
  }
  if (std::ranges::count(owners, -1) > 0)
    throw lacks_material(mesh, owners);
  for (std::int32_t i = 0; i < std::ssize(project.materials); ++i) {
    // A first one for the rest may find that nothing is left.
    const bool is_default =
        i == 0 && std::holds_alternative<std::monostate>(project.materials[i].cells);
    if (!is_default && std::ranges::count(owners, i) == 0)
      throw InputError(key(i),
                       fmt::format("the material '{}' has no cell", project.materials[i].name),
                       "Check that it holds a cell centre which no later material takes, or "
                       "refine the mesh.");
  }
  return owners;
}

Materials::Materials(const project::Project& project, const mesh::Mesh& mesh,
                     const Conditions& conditions, double length)
    : _parameters(project.parameters), _length(length) {
  if (project::uses_materials(project)) {
    _owners = assign_materials(project, mesh);
    for (const project::Material& material :
         project.materials.empty() ? std::vector<project::Material>(1) : project.materials) {
      const Index i = std::ssize(_laws);
      _laws.push_back(project::equation_of(project).law(
          {project, material, fmt::format("materials[{}]", i), mesh.dimension}));
      add(_laws.back().stiffness, fem::Simplices(mesh, cells_of(i)));
    }
  }
  for (Index i = 0; i < std::ssize(conditions.boundaries()); ++i) {
    const project::Boundary& boundary = conditions.boundaries()[i];
    if (boundary.type != project::BoundaryType::robin)
      continue;
    _of_boundaries[i] = static_cast<std::int32_t>(_stiffnesses.size());
    add({.modulus = boundary.coefficient, .name = "the coefficient"},
        fem::Simplices(mesh, conditions.weak_facets(i), false));
  }
}

void Materials::add(const project::Stiffness& stiffness, const fem::Simplices& domain) {
  const Index index = std::ssize(_stiffnesses);
  StiffnessEvaluator evaluator(_stiffnesses.emplace_back(stiffness));
  const Points points = points_within(domain);
  _centres.emplace_back(points.topRows(domain.size()));
  // A shape at every point takes a hundred times as long as a number.
  const Index budget = evaluator.shape_depends_on_position() ? 200'000 : 4'000'000;
  const Index each = evaluator.depends_on_position() ? points.rows() + 1 : 1;
  const Matrix samples = cover(index, std::clamp<Index>(budget / each, 8, 512));
  for (Index sample = 0; sample < samples.cols(); ++sample)
    evaluator.evaluate(points, samples.col(sample));
  _most_softening = std::max(_most_softening, softening_of(index, cover(index, 32)));
}

std::vector<std::int32_t> Materials::cells_of(Index law) const {
  return nonzero_entries(
      (Eigen::ArrayXi::Map(_owners.data(), std::ssize(_owners)) == static_cast<int>(law))
          .cast<double>());
}

Matrix Materials::cover(Index stiffness, Index count) const {
  const project::Stiffness& own = _stiffnesses[stiffness];
  std::set<Index> used(own.modulus.parameters().begin(), own.modulus.parameters().end());
  for (const project::Expression& argument : own.arguments)
    used.insert(argument.parameters().begin(), argument.parameters().end());
  return project::spread_over(_parameters, std::vector(used.begin(), used.end()), count)
      .transpose();
}

Vector Materials::moduli(const Vector& parameters) const {
  Vector all(_owners.size());
  for (Index law = 0; law < std::ssize(_laws); ++law)
    all(cells_of(law)) = _laws[law].stiffness.modulus.at(parameters)(_centres[law]);
  return all;
}

double Materials::softening(const Vector& parameters) const {
  double most = 1;
  for (Index i = 0; i < std::ssize(_stiffnesses) && parameters.size() > 0; ++i)
    most = std::max(most, softening_of(i, parameters));
  return most;
}

double Materials::softening_of(Index stiffness, const Matrix& parameters) const {
  constexpr Index most_points = 64;
  StiffnessEvaluator evaluator(_stiffnesses[stiffness]);
  const Points& all = _centres[stiffness];
  if (!evaluator.depends_on_sample() || all.rows() == 0)
    return 1;
  const Index count = evaluator.depends_on_position() ? std::min(all.rows(), most_points) : 1;
  Matrix samples(parameters.rows(), 1 + parameters.cols());
  samples << project::centre_of(_parameters), parameters;
  evaluator.evaluate(all(Eigen::seqN(0, count, all.rows() / count), Eigen::all), samples);
  double most = 1;
  for (Index sample = 1; sample < samples.cols(); ++sample) {
    for (Index point = 0; point < count; ++point) {
      double factor = evaluator.modulus(point, 0) / evaluator.modulus(point, sample);
      if (evaluator.shape_depends_on_sample())
        factor *= std::pow(Matrix(evaluator.root(point, sample).of_flux *
                                  evaluator.root(point, 0).of_potential.transpose())
                               .operatorNorm(),
                           2);
      most = std::max(most, factor);
    }
  }
  return most;
}

} // namespace rbno::physics
