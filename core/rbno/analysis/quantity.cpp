#include "rbno/analysis/quantity.hpp"

#include "rbno/base/error.hpp"
#include "rbno/physics/lift_fluxes.hpp"
#include "rbno/physics/materials.hpp"
#include "rbno/physics/nodes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace rbno::analysis {
namespace {

using physics::Sampler;
using project::QuantityType;

std::string key_of_quantity(Index index, std::string_view member) {
  return fmt::format("quantities[{}].{}", index, member);
}

SparseMatrix as_one_sum(const Matrix& weights) {
  return Matrix::Map(weights.data(), 1, weights.size()).sparseView();
}

/// The integral of sigma . n, for each component.
physics::AffineMap flux_through(const std::set<std::int32_t>& facets, const mesh::Mesh& mesh,
                                const physics::Problem& problem) {
  const auto [dimension, components] = problem.space().layout();
  std::vector<fem::Quadrature> rules;
  std::vector<Points> patterns;
  for (int local = 0; local <= dimension; ++local) {
    rules.push_back(fem::make_facet_quadrature(dimension, local, problem.space().order() + 4));
    patterns.push_back(rules.back().points);
  }
  const Index points = rules.front().size();
  std::vector<Sampler::Site> sites;
  Matrix weights(dimension, std::ssize(facets) * points);
  for (const std::int32_t index : facets) {
    const mesh::Facet facet = mesh.facets[index];
    weights.middleCols(std::ssize(sites) * points, points) =
        mesh::facet_measure(mesh, facet) *
        (rules[facet.local].weights * mesh::outward_normal(mesh, facet).head(dimension))
            .transpose();
    sites.push_back({facet.cell, facet.local});
  }
  const Matrix sigma = physics::find_observable(problem.physics(), "sigma", {}).rows;
  const physics::AffineMap moments =
      Sampler(problem, sigma, patterns, std::move(sites)).combine(weights.sparseView());

  // The trace picks those integrals of n_k sigma_ij that have k = j.
  SparseMatrix trace(components, moments.offsets.size());
  for (Index i = 0; i < components; ++i) {
    for (Index j = 0; j < dimension; ++j)
      trace.insert(i, j * sigma.rows() + i * dimension + j) = 1;
  }
  const physics::Scales& scales = problem.scales();
  const Matrix corrections = physics::flux_corrections(problem, mesh);
  physics::AffineMap flux{trace * moments.slopes, trace * moments.offsets};
  for (const std::int32_t index : facets)
    flux.offsets +=
        scales.flux() * std::pow(scales.length, dimension - 1) * corrections.row(index).transpose();
  return flux;
}

/// For each side of a cell, the points of a rule or the nodes that lie on it.
std::vector<Points> facet_patterns(int dimension, int degree, bool are_nodes) {
  const Points nodes = physics::Nodes(dimension, are_nodes ? degree : 1).points.front();
  const Matrix shares = mesh::barycentric(nodes, dimension);
  std::vector<Points> patterns;
  for (int side = 0; side <= dimension; ++side)
    patterns.push_back(
        are_nodes
            ? nodes(nonzero_entries((shares.col(side).array() < 1e-9).cast<double>()), Eigen::all)
            : fem::make_facet_quadrature(dimension, side, degree).points);
  return patterns;
}

} // namespace

std::vector<std::int32_t> cells_of(const project::Project& project, Index quantity,
                                   const mesh::Mesh& mesh, const field::Field& field) {
  const auto& place = project.quantities[quantity].cells;
  if (const auto* where = std::get_if<project::Expression>(&place)) {
    std::vector<std::int32_t> cells = nonzero_entries((*where)(mesh::cell_centres(mesh)));
    if (cells.empty())
      throw InputError(key_of_quantity(quantity, "where"), "the region has no cell",
                       "Check that it holds a cell centre, or refine the mesh.");
    return cells;
  }
  const auto* group = std::get_if<std::string>(&place);
  if (group == nullptr)
    return nonzero_entries(Vector::Ones(mesh.cell_count()));
  if (const auto own = mesh.regions.find(mesh::region_spelling(mesh, *group));
      own != mesh.regions.end())
    return own->second;
  std::vector<std::string> known = mesh::names(mesh.regions);
  if (const auto* piecewise = std::get_if<project::PiecewiseField>(&project.field)) {
    const auto owners = Eigen::ArrayXi::Map(field.owners().data(), mesh.cell_count());
    for (int region = 0; region < std::ssize(piecewise->regions); ++region) {
      const std::string& name = piecewise->regions[region].name;
      if (name == *group)
        return nonzero_entries((owners == region).cast<double>());
      if (!mesh.regions.contains(name))
        known.push_back(name);
    }
  }
  for (int i = 0; i < std::ssize(project.materials); ++i) {
    const std::string& name = project.materials[i].name;
    if (name != *group) {
      if (std::ranges::count(known, name) == 0)
        known.push_back(name);
      continue;
    }
    const std::vector<std::int32_t> owners = physics::assign_materials(project, mesh);
    if (std::ranges::count(owners, i) > 0)
      return nonzero_entries(
          (Eigen::ArrayXi::Map(owners.data(), mesh.cell_count()) == i).cast<double>());
  }
  throw unknown_name(key_of_quantity(quantity, "group"), "group", *group, known);
}

Quantity::Quantity(const project::Project& project, Index index, const mesh::Mesh& mesh,
                   const field::Field& field, const physics::Problem& problem)
    : _name(project.quantities[index].name), _type(project.quantities[index].type),
      _observable(physics::find_observable(problem.physics(), project.quantities[index].of,
                                           key_of_quantity(index, "of"))) {
  const project::Quantity& settings = project.quantities[index];
  const physics::Scales& scales = problem.scales();
  if (_type == QuantityType::flux)
    _unit = scales.flux() * std::pow(scales.length, mesh.dimension - 1);
  else
    _unit = settings.of.starts_with('u') ? scales.potential : scales.flux();

  if (_type == QuantityType::point) {
    take_at(mesh::locate(mesh, settings.at, key_of_quantity(index, "at")), problem);
    return;
  }
  const std::set<std::int32_t> facets =
      mesh::facets_named(mesh, settings.on, key_of_quantity(index, "on"));
  if (_type == QuantityType::flux) {
    _observable = physics::find_observable(problem.physics(), "u", {});
    _map = flux_through(facets, mesh, problem);
    const project::Expression thickness = project.thickness.value_or(project::Expression(1.0));
    const double usual = project::Evaluator(thickness)();
    _unit *= usual;
    _parameters = std::ssize(project.parameters);
    if (thickness.parameters().empty())
      _map = {usual * _map.slopes, usual * _map.offsets};
    else
      _thickness = thickness;
    return;
  }
  if (_type != QuantityType::mean && size() > 1)
    _observable = {_observable.name, _observable.rows, true};
  std::vector<Sampler::Site> sites;
  sites.reserve(facets.size());
  for (const std::int32_t facet : facets)
    sites.push_back({mesh.facets[facet].cell, mesh.facets[facet].local});
  if (settings.on.empty()) {
    for (const std::int32_t cell : cells_of(project, index, mesh, field))
      sites.push_back({cell});
  } else if (sites.empty()) {
    throw InputError(key_of_quantity(index, "on"), "these boundaries have no facet",
                     "Choose others.");
  }
  cover(std::move(sites), !settings.on.empty(), problem);
}

void Quantity::take_at(const mesh::CellPoint& point, const physics::Problem& problem) {
  const mesh::Mesh& mesh = problem.part();
  _point = point;
  _weights.setOnes(1, 1);
  _sampler =
      std::make_shared<Sampler>(problem, _observable.rows, std::vector<Points>{point.reference},
                                std::vector{Sampler::Site{static_cast<std::int32_t>(point.cell)}});
  if (!_sampler->needs_samples()) {
    _map = std::exchange(_sampler, nullptr)->combine(as_one_sum(_weights));
    return;
  }
  _vertex_weights.setZero(mesh.vertex_count());
  _vertex_weights(mesh.cells.row(point.cell)) =
      mesh::barycentric(point.reference, mesh.dimension).transpose();
}

void Quantity::cover(std::vector<Sampler::Site> sites, bool are_facets,
                     const physics::Problem& problem) {
  const mesh::Mesh& mesh = problem.part();
  Vector shares(sites.size());
  _vertex_weights.setZero(mesh.vertex_count());
  for (Index i = 0; const auto [cell, side] : sites) {
    shares[i] =
        are_facets ? mesh::facet_measure(mesh, {cell, side}) : mesh::cell_measure(mesh, cell);
    for (int corner = 0; corner <= mesh.dimension; ++corner)
      _vertex_weights[mesh.cells(cell, corner)] += are_facets && corner == side ? 0 : shares[i];
    ++i;
  }
  _vertex_weights /= _vertex_weights.sum();

  const int degree = problem.space().order() + 1;
  if (_type != QuantityType::mean) {
    _nodes = are_facets ? facet_patterns(mesh.dimension, degree, /*are_nodes=*/true)
                        : physics::Nodes(mesh.dimension, degree).points;
    _sampler = std::make_shared<Sampler>(problem, _observable.rows, _nodes, std::move(sites));
    return;
  }
  const int rule_degree = _observable.is_linear() ? degree : 2 * degree;
  const fem::Quadrature rule = are_facets
                                   ? fem::make_facet_quadrature(mesh.dimension, 0, rule_degree)
                                   : fem::make_quadrature(mesh.dimension, rule_degree);
  _sampler = std::make_shared<Sampler>(
      problem, _observable.rows,
      are_facets ? facet_patterns(mesh.dimension, rule_degree, /*are_nodes=*/false)
                 : std::vector{rule.points},
      std::move(sites));
  _weights = shares * rule.weights.transpose() / (shares.sum() * rule.weights.sum());
  if (_observable.is_linear())
    _map = std::exchange(_sampler, nullptr)->combine(as_one_sum(_weights));
}

Matrix Quantity::finish(Matrix results, const MatrixView& samples) const {
  if (_thickness) {
    project::Evaluator thickness(*_thickness);
    for (Index i = 0; i < results.rows(); ++i) {
      if (samples.size() > 0)
        thickness.set_parameters(samples.col(samples.cols() > 1 ? i : 0).tail(_parameters));
      results.row(i) *= thickness();
    }
  }
  return _observable.finish(std::move(results));
}

std::string Quantity::label(Index component) const {
  return size() == 1 ? _name : _name + '.' + components()[component];
}

void Quantity::fold(const MatrixView& values, Eigen::RowVectorXd& extremes) const {
  if (extremes.size() == 0)
    extremes = values.row(0);
  for (const auto& row : values.rowwise()) {
    if (_type == QuantityType::max)
      extremes = extremes.cwiseMax(row);
    else
      extremes = extremes.cwiseMin(row);
  }
}

auto Quantity::to_scalars(Matrix& values) const {
  const Index points = _sampler->points();
  auto scalars = values.topRows(points);
  if (_observable.is_length) {
    scalars = scalars.cwiseAbs2();
    for (Index first = points; first < values.rows(); first += points)
      scalars += values.middleRows(first, points).cwiseAbs2();
    scalars = scalars.cwiseSqrt();
  } else if (_observable.principal >= 0) {
    const Matrix entries = Matrix::Map(values.data(), _sampler->entries(), scalars.size());
    Vector::Map(values.data(), scalars.size()) = _observable.finish(entries.transpose());
  }
  return scalars;
}

Matrix Quantity::operator()(const MatrixView& solutions, const MatrixView& samples) const {
  if (!_sampler)
    return finish(_map(solutions), samples);
  const bool is_mean = _nodes.empty();
  Eigen::RowVectorXd results = Eigen::RowVectorXd::Zero(is_mean ? solutions.cols() : 0);
  const auto take = [&](Index site, Matrix& values) {
    const auto scalars = to_scalars(values);
    if (is_mean)
      results += _weights.row(site).lazyProduct(scalars);
    else
      fold(scalars, results);
  };
  _sampler->for_each(solutions, Sampler::Kind::solutions, take, samples);
  return results.transpose();
}

std::vector<mesh::CellPoint> Quantity::flux_places(const Vector& solution,
                                                   const Vector& sample) const {
  constexpr double near = 0.7;
  if (_observable.name.starts_with('u') || (_type == QuantityType::min && _observable.is_length))
    return {};
  if (_nodes.empty())
    return _point ? std::vector{*_point} : std::vector<mesh::CellPoint>();
  const double sign = _type == QuantityType::max ? 1 : -1;
  Matrix all(_sampler->sites().size(), _sampler->points());
  _sampler->for_each(
      Matrix(solution), Sampler::Kind::solutions,
      [&](Index site, Matrix& values) { all.row(site) = sign * to_scalars(values).transpose(); },
      Matrix(sample));
  std::vector<std::int32_t> nodes = nonzero_entries(
      (all.reshaped<Eigen::RowMajor>().array() > near * all.maxCoeff()).cast<double>());
  std::ranges::stable_sort(nodes, std::greater(),
                           [&](std::int32_t node) { return all.data()[node]; });
  std::vector<mesh::CellPoint> places;
  for (const Index node : nodes) {
    const auto [cell, pattern] = _sampler->sites()[node / all.cols()];
    places.push_back({cell, _nodes[pattern].row(node % all.cols())});
  }
  return places;
}

double Quantity::from_vertices(const Matrix& readings) const {
  const Vector values = finish(readings * _observable.rows.transpose());
  if (_nodes.empty())
    return _vertex_weights.dot(values);
  Eigen::RowVectorXd extreme;
  fold(Matrix(values(nonzero_entries(_vertex_weights))), extreme);
  return extreme[0];
}

std::vector<Quantity> make_quantities(const project::Project& project, const mesh::Mesh& mesh,
                                      const field::Field& field, const physics::Problem& problem) {
  std::vector<Quantity> quantities;
  quantities.reserve(project.quantities.size());
  for (Index index = 0; index < std::ssize(project.quantities); ++index)
    quantities.emplace_back(project, index, mesh, field, problem);
  return quantities;
}

Index total_size(std::span<const Quantity> quantities) {
  return std::transform_reduce(quantities.begin(), quantities.end(), Index{0}, std::plus(),
                               std::mem_fn(&Quantity::size));
}

Matrix evaluate(std::span<const Quantity> quantities, const MatrixView& solutions,
                const MatrixView& samples) {
  Matrix values(solutions.cols(), total_size(quantities));
  for (Index first = 0; const Quantity& quantity : quantities) {
    values.middleCols(first, quantity.size()) = quantity(solutions, samples);
    first += quantity.size();
  }
  return values;
}

} // namespace rbno::analysis
