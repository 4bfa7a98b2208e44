#include "rbno/fem/friedrichs.hpp"

#include "rbno/base/memory.hpp"
#include "rbno/fem/cholesky.hpp"
#include "rbno/fem/dofmap.hpp"
#include "rbno/mesh/geometry.hpp"

#include <numbers>

namespace rbno::fem {
namespace {

/// Laplace's eigenvalue problem for Crouzeix-Raviart elements.
struct Pencil {
  LowerMatrix stiffness;
  LowerMatrix mass;
};

/// For each facet of each cell, the number of its unknown or -1.
IndexMatrix number_free_facets(const mesh::Mesh& mesh, const std::vector<bool>& fixed) {
  // The lowest Raviart-Thomas element has one dof for each facet too.
  const DofMap facets = make_dofmap(mesh, Element::raviart_thomas(mesh.dimension, 0));
  std::vector<std::int32_t> numbers(facets.size);
  for (std::size_t i = 0; i < fixed.size(); ++i)
    numbers[facets.cells(mesh.facets[i].cell, mesh.facets[i].local)] = fixed[i] ? -1 : 0;
  for (std::int32_t count = 0; std::int32_t & number : numbers)
    number = number < 0 ? -1 : count++;
  return facets.cells.unaryExpr([&](std::int32_t facet) { return numbers[facet]; });
}

/// The basis function of the facet opposite corner i is 1 - d lambda_i, where lambda_i is that
/// corner's barycentric coordinate.
Pencil assemble_pencil(const mesh::Mesh& mesh, const IndexMatrix& unknowns) {
  const int d = mesh.dimension;
  Triplets stiffness;
  Triplets mass;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const double measure = mesh::cell_measure(mesh, cell);
    const Points slopes = d * mesh::barycentric_gradients(mesh, cell);
    for (int i = 0; i <= d; ++i) {
      for (int j = 0; j <= d; ++j) {
        const std::int32_t row = unknowns(cell, i);
        const std::int32_t column = unknowns(cell, j);
        if (column < 0 || row < column)
          continue;
        stiffness.emplace_back(row, column, measure * slopes.row(i).dot(slopes.row(j)));
        mass.emplace_back(row, column,
                          measure * (2 - d + (i == j ? d * d : 0)) / (d + 1) / (d + 2));
      }
    }
  }
  const Index size = unknowns.maxCoeff() + 1;
  return {to_sparse<LowerMatrix>(size, size, stiffness), to_sparse<LowerMatrix>(size, size, mass)};
}

/// A lower bound of the least eigenvalue of K x = lambda M x, or 0 if none is found. Inverse
/// iteration approaches it from above, and s lies below it if K - s M has a Cholesky factor.
double below_least_eigenvalue(const Pencil& pencil) {
  Cholesky factor(pencil.stiffness, Ordering::quick);
  if (factor.cost().bytes > machine_memory() / 2)
    throw FactorTooLarge("the Friedrichs constant needs more memory than the machine has.");
  if (!factor.factor(pencil.stiffness))
    return 0;
  const auto mass = pencil.mass.selfadjointView<Eigen::Lower>();
  Vector mode = Vector::Ones(pencil.mass.rows());
  double above = 0;
  for (int step = 0; step < 6; ++step) {
    const Vector load = mass * mode.normalized();
    mode = factor.substitute(load);
    above = mode.dot(load) / mode.dot(mass * mode);
  }
  // The margin is for the round-off of the factorisation.
  constexpr double margin = 0.999;
  for (const double share : {0.99, 0.9, 0.7, 0.5, 0.1, 1e-2, 1e-4, 1e-8}) {
    if (factor.factor(pencil.stiffness - share * above * pencil.mass))
      return margin * share * above;
  }
  return 0;
}

} // namespace

double bound_friedrichs_constant(const mesh::Mesh& mesh, const std::vector<bool>& fixed) {
  return bound_friedrichs_constant(mesh, fixed, {});
}

double bound_friedrichs_constant(const mesh::Mesh& mesh, const std::vector<bool>& fixed,
                                 const Vector& springs) {
  const IndexMatrix unknowns = number_free_facets(mesh, fixed);
  double discrete = 0;
  if (unknowns.maxCoeff() >= 0) {
    Pencil pencil = assemble_pencil(mesh, unknowns);
    // An unknown is the mean of v on its facet, whose square is at most the mean of v^2.
    for (const std::int32_t index : nonzero_entries(springs)) {
      const mesh::Facet facet = mesh.facets[index];
      const std::int32_t unknown = unknowns(facet.cell, facet.local);
      pencil.stiffness.coeffRef(unknown, unknown) +=
          springs[index] * mesh::facet_measure(mesh, facet);
    }
    discrete = 1 / below_least_eigenvalue(pencil);
  }
  const int d = mesh.dimension;
  const double interpolation = std::pow(std::numbers::pi, -2) + 0.5 / (d * (d + 1) * (d + 2));
  return std::sqrt(discrete + interpolation * std::pow(mesh::cell_diameters(mesh).maxCoeff(), 2));
}

} // namespace rbno::fem
