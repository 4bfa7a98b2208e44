#include "rbno/physics/output.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/physics/form_data.hpp"
#include "rbno/physics/integrate.hpp"

namespace rbno::physics {
namespace {

/// The part of the physical jet that the source f1 gives. The source f2 is not needed, and may be
/// singular just where the user looks.
Matrix flux_source_jets(const Problem& problem, const Points& points) {
  return source_jets({.layout = problem.physics().layout,
                      .source_flux = problem.physics().source_flux},
                     problem.scales(), points);
}

Matrix lifted_jets(const Problem& problem, const Vector& solution, Index cell,
                   const fem::ReferenceTable& reference) {
  return problem.space().jets(solution, cell, reference) +
         lift_jets(problem.space(), problem.lifts(), cell, reference);
}

PointValue to_value(const Problem& problem, const Eigen::RowVectorXd& jet) {
  const fem::JetLayout layout = problem.space().layout();
  PointValue value{Vector(layout.components), Matrix(layout.components, layout.dimension)};
  for (int i = 0; i < layout.components; ++i) {
    value.u[i] = problem.scales().potential * jet[layout.value(i)];
    value.sigma.row(i) = problem.scales().flux() * jet.segment(layout.flux(i, 0), layout.dimension);
  }
  return value;
}

/// The solution at the nodes of VTK's cells.
struct NodalValues {
  Points points;
  Matrix coefficient;
  Matrix jets;
};

NodalValues sample_nodes(const Problem& problem, const Vector& coefficient,
                         const Vector& solution) {
  const fem::Space& space = problem.space();
  const mesh::Mesh& mesh = space.mesh();
  // Swapping two axes turns a cell of negative orientation into one that VTK accepts.
  const Points upright = store::lagrange_nodes(mesh.dimension, space.order() + 1);
  const std::array<Points, 2> nodes{upright, upright(Eigen::all, std::array{1, 0, 2})};
  const std::array tables{space.reference_table(nodes[0]), space.reference_table(nodes[1])};
  const Index count = upright.rows();
  const Index total = mesh.cell_count() * count;

  NodalValues result{Points(total, 3), Matrix(total, 1), Matrix(total, space.layout().size())};
  Points inside(total, 3);
  parallel_for(mesh.cell_count(), [&](Index cell) {
    const mesh::CellMap map(mesh, cell);
    const std::size_t side = map.determinant < 0 ? 1 : 0;
    const auto rows = Eigen::seqN(cell * count, count);
    const Points points = problem.scales().length * map.push(nodes[side]);
    result.points(rows, Eigen::all) = points;
    // A source may jump along a facet: take each cell's own side of it.
    inside(rows, Eigen::all) = points - 1e-9 * (points.rowwise() - points.colwise().mean());
    result.jets(rows, Eigen::all) = lifted_jets(problem, solution, cell, tables[side]);
    if (problem.loss().location == field::Location::cells)
      result.coefficient(rows, 0).setConstant(coefficient[cell]);
    else
      result.coefficient(rows, 0) = mesh::barycentric(nodes[side], mesh.dimension)
                                        .lazyProduct(coefficient(mesh.cells.row(cell)).eval());
  });
  result.jets += flux_source_jets(problem, inside);
  return result;
}

} // namespace

PointValue value_at(const Problem& problem, const Vector& solution, const mesh::CellPoint& point) {
  const fem::Space& space = problem.space();
  const Points position =
      problem.scales().length * mesh::CellMap(space.mesh(), point.cell).push(point.reference);
  return to_value(problem,
                  lifted_jets(problem, solution, point.cell, space.reference_table(point.reference)) +
                      flux_source_jets(problem, position));
}

store::FieldSet make_fields(const Problem& problem, const Vector& coefficient,
                            const Vector& solution) {
  const fem::JetLayout layout = problem.space().layout();
  const NodalValues nodal = sample_nodes(problem, coefficient, solution);
  const Index total = nodal.points.rows();
  const Index width = layout.components == 1 ? 1 : 3;
  const std::vector<DerivedField>& derived = problem.physics().derived;

  Matrix u = Matrix::Zero(total, width);
  Matrix sigma = Matrix::Zero(total, 3 * width);
  Matrix scalars(total, derived.size());
  for (Index node = 0; node < total; ++node) {
    const PointValue value = to_value(problem, nodal.jets.row(node));
    u.row(node).head(layout.components) = value.u;
    for (Index i = 0; i < layout.components; ++i)
      sigma.row(node).segment(3 * i, layout.dimension) = value.sigma.row(i);
    for (Index i = 0; i < scalars.cols(); ++i)
      scalars(node, i) = derived[i].value(value.sigma);
  }

  store::FieldSet fields{layout.dimension,
                         problem.space().order() + 1,
                         nodal.points,
                         {{"coefficient", nodal.coefficient}, {"u", u}, {"sigma", sigma}},
                         {{"loss", integrate_cells(problem.loss(), coefficient, solution)}}};
  for (Index i = 0; i < scalars.cols(); ++i)
    fields.point_fields.push_back({derived[i].name, scalars.col(i)});
  return fields;
}

} // namespace rbno::physics
