#include "rbno/physics/weak_conditions.hpp"

namespace rbno::physics {
namespace {

/// These pick sigma n and u out of the jet; shape (components, jet).
Matrix traction_rows(fem::JetLayout jet, const Point& normal) {
  Matrix rows = Matrix::Zero(jet.components, jet.size());
  for (int i = 0; i < jet.components; ++i)
    rows.row(i).segment(jet.flux(i, 0), jet.dimension) = normal.head(jet.dimension);
  return rows;
}

Matrix value_rows(fem::JetLayout jet) {
  Matrix rows = Matrix::Zero(jet.components, jet.size());
  for (int i = 0; i < jet.components; ++i)
    rows(i, jet.value(i)) = 1;
  return rows;
}

Matrix robin_rows(Form::Kind kind, fem::JetLayout jet, const Point& normal) {
  if (kind == Form::Kind::potential_energy)
    return value_rows(jet);
  if (kind == Form::Kind::loss)
    return traction_rows(jet, normal) + value_rows(jet);
  Matrix rows(2 * jet.components, jet.size());
  rows << traction_rows(jet, normal), value_rows(jet);
  return rows;
}

/// @param on_motion, on_shear The weights of the two squares
Matrix slip_rows(fem::JetLayout jet, const Point& normal, double on_motion, double on_shear) {
  const Eigen::RowVectorXd across = normal.head(jet.dimension);
  const Matrix along = Matrix::Identity(jet.dimension, jet.dimension) - across.transpose() * across;
  Matrix rows(1 + jet.dimension, jet.size());
  rows << std::sqrt(on_motion) * across.lazyProduct(value_rows(jet)),
      std::sqrt(on_shear) * along.lazyProduct(traction_rows(jet, normal));
  return rows;
}

} // namespace

std::vector<Integrand> WeakConditions::integrals(const Integrand& cells, int order) const {
  // How many times stiffer than its cell the support of a slipping facet is.
  constexpr double firmness = 1e5;
  const mesh::Mesh& mesh = cells.space->mesh();
  const fem::JetLayout jet = cells.space->layout();
  const Form::Kind kind = cells.form.kind;
  std::vector<Integrand> all;
  for (Index i = 0; i < std::ssize(conditions.boundaries()) && kind != Form::Kind::other; ++i) {
    const bool is_robin = conditions.boundaries()[i].type == project::BoundaryType::robin;
    FacetSet facets{.indices = conditions.weak_facets(i), .degree = weak_rule_degree(order)};
    if (facets.indices.empty() || (!is_robin && kind == Form::Kind::energy_norm))
      continue;
    Matrix rows;
    for (Index row = 0; const Index index : facets.indices) {
      const mesh::Facet facet = mesh.facets[index];
      const double depth = mesh::cell_measure(mesh, facet.cell) / mesh::facet_measure(mesh, facet);
      rows = is_robin
                 ? robin_rows(kind, jet, mesh::outward_normal(mesh, facet))
                 : slip_rows(jet, *conditions.slip_normal(index),
                             firmness * cell_stiffnesses[facet.cell] / depth,
                             kind == Form::Kind::loss ? balance_factor * friedrichs / depth : 0);
      facets.rows.conservativeResize(std::ssize(facets.indices), rows.size());
      facets.rows.row(row++) = rows.reshaped<Eigen::RowMajor>();
    }
    if (is_robin)
      facets.stiffness = materials->stiffness_of_boundary(i);
    Integrand& integral = all.emplace_back();
    integral.space = cells.space;
    integral.form = {rows, is_robin ? rows.rows() : 0, project::Weighting::energy};
    integral.rule = fem::make_facet_quadrature(mesh.dimension, 0, facets.degree);
    integral.location = field::Location::cells;
    integral.coefficient_scale = reader.scales.coefficient / reader.scales.length;
    integral.materials = is_robin ? materials : nullptr;
    integral.facets = std::make_shared<FacetSet>(std::move(facets));
  }
  return all;
}

SourceValues WeakConditions::ambient_values(const Integrand& integral,
                                            const FineConditions& data) const {
  SourceValues sources;
  const Index count = integral.rule.size();
  for (const FineCondition& condition : data) {
    if (condition.type != project::BoundaryType::robin || condition.value.is_zero() ||
        condition.facets != integral.facets->indices)
      continue;
    std::vector<Points> rules;
    for (int side = 0; side <= reader.part.dimension; ++side)
      rules.push_back(
          fem::make_facet_quadrature(reader.part.dimension, side, integral.facets->degree).points);
    Points points(integral.entities() * count, 3);
    for (Index i = 0; const Index index : condition.facets) {
      const mesh::Facet facet = reader.part.facets[index];
      points.middleRows(count * i++, count) = reader.place(facet, rules[facet.local]);
    }
    sources.entries.push_back(integral.space->layout().value(condition.component));
    sources.values.conservativeResize(integral.entities(), std::ssize(sources.entries) * count);
    sources.values.rightCols(count) =
        -condition.value(points).reshaped<Eigen::RowMajor>(integral.entities(), count) /
        reader.scales.potential;
  }
  return sources;
}

} // namespace rbno::physics
