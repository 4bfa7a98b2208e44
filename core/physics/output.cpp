#include "rbno/physics/output.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/physics/form_data.hpp"
#include "rbno/physics/integrate.hpp"

namespace rbno::physics {
namespace {

/// The part of the physical jet that the source f1 gives. The source f2 is not needed, and may be
/// singular just where the user looks.
Matrix flux_source_jets(const Problem& problem, const Points& points) {
  return source_jets(
      {.layout = problem.physics().layout, .source_flux = problem.physics().source_flux},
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

/// The nodes of VTK's cells on the reference simplex. Swapping two axes turns a cell of negative
/// orientation into one that VTK accepts.
class Nodes {
public:
  Nodes(int dimension, int degree) {
    points[0] = store::lagrange_nodes(dimension, degree);
    points[1] = points[0](Eigen::all, std::array<Index, 3>{1, 0, 2});
  }

  [[nodiscard]] Index count() const { return points[0].rows(); }
  /// Which of `points` a cell takes.
  [[nodiscard]] static std::size_t side(const mesh::CellMap& map) {
    return map.determinant < 0 ? 1 : 0;
  }

  std::array<Points, 2> points;
};

/// The physical jets at the points of `fields`.
Matrix nodal_jets(const Problem& problem, const Vector& solution, const store::FieldSet& fields) {
  const fem::Space& space = problem.space();
  const Nodes nodes(fields.dimension, fields.degree);
  const std::array tables{space.reference_table(nodes.points[0]),
                          space.reference_table(nodes.points[1])};
  Matrix jets(fields.points.rows(), space.layout().size());
  Points inside = fields.points;
  parallel_for(space.mesh().cell_count(), [&](Index cell) {
    const std::size_t side = Nodes::side(mesh::CellMap(space.mesh(), cell));
    jets.middleRows(cell * nodes.count(), nodes.count()) =
        lifted_jets(problem, solution, cell, tables[side]);
    // A source may jump along a facet: take each cell's own side of it.
    auto points = inside.middleRows(cell * nodes.count(), nodes.count());
    points -= 1e-9 * (points.rowwise() - points.colwise().mean()).eval();
  });
  return jets + flux_source_jets(problem, inside);
}

} // namespace

PointValue value_at(const Problem& problem, const Vector& solution, const mesh::CellPoint& point) {
  const fem::Space& space = problem.space();
  const Points position =
      problem.scales().length * mesh::CellMap(space.mesh(), point.cell).push(point.reference);
  return to_value(
      problem, lifted_jets(problem, solution, point.cell, space.reference_table(point.reference)) +
                   flux_source_jets(problem, position));
}

store::FieldSet make_coefficient_fields(const Problem& problem, const Matrix& coefficients,
                                        int degree) {
  const mesh::Mesh& mesh = problem.space().mesh();
  const Nodes nodes(mesh.dimension, degree);
  Points points(mesh.cell_count() * nodes.count(), 3);
  Matrix values(points.rows(), coefficients.cols());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const mesh::CellMap map(mesh, cell);
    const Points& reference = nodes.points[Nodes::side(map)];
    points.middleRows(cell * nodes.count(), nodes.count()) =
        problem.scales().length * map.push(reference);
    auto rows = values.middleRows(cell * nodes.count(), nodes.count());
    if (problem.loss().location == field::Location::cells)
      rows.rowwise() = coefficients.row(cell);
    else
      rows = mesh::barycentric(reference, mesh.dimension) *
             coefficients(mesh.cells.row(cell), Eigen::all).eval();
  }
  return {mesh.dimension, degree, std::move(points), {{"coefficient", std::move(values)}}};
}

store::FieldSet make_fields(const Problem& problem, const Vector& coefficient,
                            const Vector& solution, std::optional<int> degree) {
  const fem::JetLayout layout = problem.space().layout();
  store::FieldSet fields =
      make_coefficient_fields(problem, coefficient, degree.value_or(problem.space().order() + 1));
  const Matrix jets = nodal_jets(problem, solution, fields);
  const Index total = jets.rows();
  const Index width = layout.components == 1 ? 1 : 3;
  const std::vector<DerivedField>& derived = problem.physics().derived;

  Matrix u = Matrix::Zero(total, width);
  Matrix sigma = Matrix::Zero(total, 3 * width);
  Matrix scalars(total, derived.size());
  for (Index node = 0; node < total; ++node) {
    const PointValue value = to_value(problem, jets.row(node));
    u.row(node).head(layout.components) = value.u;
    for (Index i = 0; i < layout.components; ++i)
      sigma.row(node).segment(3 * i, layout.dimension) = value.sigma.row(i);
    for (Index i = 0; i < scalars.cols(); ++i)
      scalars(node, i) = derived[i].value(value.sigma);
  }

  fields.cell_fields.push_back({"loss", integrate_cells(problem.loss(), coefficient, solution)});
  fields.point_fields.push_back({"u", std::move(u)});
  fields.point_fields.push_back({"sigma", std::move(sigma)});
  for (Index i = 0; i < scalars.cols(); ++i)
    fields.point_fields.push_back({derived[i].name, scalars.col(i)});
  return fields;
}

} // namespace rbno::physics
