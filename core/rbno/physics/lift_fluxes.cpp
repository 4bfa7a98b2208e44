#include "rbno/physics/lift_fluxes.hpp"

#include "rbno/physics/boundary_data.hpp"
#include "rbno/physics/fine_data.hpp"
#include "rbno/physics/stiffness.hpp"

namespace rbno::physics {
namespace {

/// One column of flux_corrections(). On the Dirichlet boundary, what the weak form leaves over at
/// each node is shared among the facets that meet there.
Vector correct_fluxes(const DataReader& reader, const Conditions& conditions, const Vector& lift,
                      int component) {
  const fem::Space& space = reader.space;
  const mesh::Mesh& mesh = space.mesh();
  const IndexMatrix& nodes = space.potential_dofs().cells;
  // The residual of the lift's weak form at each node: K q less the Neumann loads.
  Vector left_over = Vector::Zero(space.potential_dofs().size);
  Stiffness stiffness_of(space);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    left_over(nodes.row(cell)) +=
        stiffness_of(cell) *
        lift(space.dofs().cells.row(cell).segment(space.potential_column(component), nodes.cols()))
            .eval();

  Vector corrections = Vector::Zero(std::ssize(mesh.facets));
  DataReader::for_each_loaded(conditions, component,
                              [&](Index facet, const project::Expression& value) {
                                const Vector load = reader.load(value, mesh.facets[facet]);
                                left_over(nodes.row(mesh.facets[facet].cell)) -= load;
                                corrections[facet] = load.sum();
                              });

  const auto nodes_of = [&](mesh::Facet facet) {
    return nodes(facet.cell, space.potential_element().facet_dofs(facet.local));
  };
  Vector measures = Vector::Zero(left_over.size());
  for (Index index = 0; index < corrections.size(); ++index) {
    const mesh::Facet facet = mesh.facets[index];
    const Vector normal = mesh::outward_normal(mesh, facet).transpose();
    const Vector trace = reader.moments(facet, [&](const Points& points) -> Vector {
      return space.jets(lift, facet.cell, space.reference_table(points))
                 .middleCols(space.layout().gradient(component, 0), mesh.dimension) *
             normal.head(mesh.dimension);
    });
    if (conditions.is_dirichlet(index, component)) {
      left_over(nodes.row(facet.cell)) -= trace;
      measures(nodes_of(facet)).array() += mesh::facet_measure(mesh, facet);
    } else {
      corrections[index] -= trace.sum();
    }
  }
  for (Index index = 0; index < corrections.size(); ++index) {
    const mesh::Facet facet = mesh.facets[index];
    if (conditions.is_dirichlet(index, component))
      corrections[index] =
          mesh::facet_measure(mesh, facet) *
          left_over(nodes_of(facet)).cwiseQuotient(measures(nodes_of(facet))).sum();
  }
  return corrections;
}

} // namespace

Matrix flux_corrections(const Problem& problem, const mesh::Mesh& part) {
  const Vector& lift = problem.lifts().neumann;
  Matrix corrections = Matrix::Zero(std::ssize(part.facets), problem.space().layout().components);
  for (int component = 0; component < corrections.cols() && !lift.isZero(0); ++component)
    corrections.col(component) = correct_fluxes({part, problem.space(), problem.scales()},
                                                problem.conditions(), lift, component);
  return corrections;
}

Vector conforming_lift(const Problem& problem, const mesh::Mesh& part) {
  const fem::Space& space = problem.space();
  const int dimension = part.dimension;
  Vector lift = project_neumann_data({part, space, problem.scales()},
                                     problem.load_cases().front().conditions);
  if (lift.isZero(0) || problem.is_balanced())
    return lift;

  // The flux's dofs come first in the space.
  const fem::DofMap dofs = fem::make_dofmap(space.mesh(), space.flux_element());
  std::vector<bool> fixed = fixed_dofs(space, problem.conditions());
  fixed.resize(dofs.size);
  const fem::Minimiser minimiser(dofs, fixed, fem::Ordering::quick);
  if (minimiser.cost().bytes > machine_memory() / 2)
    throw fem::FactorTooLarge("the conforming lift needs more memory than the machine has.");

  const fem::Quadrature rule = fem::make_quadrature(dimension, 2 * space.order() + 2);
  const fem::ReferenceTable reference = space.reference_table(rule.points);
  const Vector roots = rule.weights.cwiseSqrt().replicate(dimension + 1, 1);
  // The residuals to minimise: the flux less z = grad q, and the flux's divergence.
  Matrix rows = Matrix::Identity(dimension + 1, space.layout().size());
  rows.block(0, space.layout().gradient(0, 0), dimension, dimension).diagonal().setConstant(-1);
  const Vector given = lift + problem.lifts().neumann;
  const Index size = dofs.cells.cols();
  Matrix table;
  Matrix terms(roots.size(), size + 1);
  lift.head(dofs.size) += minimiser.solve([&](Index cell, Matrix& form) {
    const mesh::CellMap map(space.mesh(), cell);
    space.tabulate(map, reference, rows, table);
    terms << table.leftCols(size), table.lazyProduct(given(space.dofs().cells.row(cell)).eval());
    terms = std::sqrt(std::abs(map.determinant)) * roots.asDiagonal() * terms;
    form = terms.transpose().lazyProduct(terms);
  });
  return lift;
}

} // namespace rbno::physics
