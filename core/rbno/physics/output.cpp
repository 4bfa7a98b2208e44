#include "rbno/physics/output.hpp"

#include "rbno/physics/form_data.hpp"
#include "rbno/physics/integrate.hpp"
#include "rbno/physics/nodes.hpp"
#include "rbno/physics/sampler.hpp"

namespace rbno::physics {

PointValue value_at(const Problem& problem, const Vector& solution, const mesh::CellPoint& point) {
  const fem::Space& space = problem.space();
  const auto split = [&](const Vector& readings) -> PointValue {
    const Index count = space.layout().components;
    return {readings.head(count),
            Matrix::Map(&readings[count], count, readings.size() / count - 1)};
  };
  if (problem.amplitudes()) {
    const Index count = space.layout().size() / 2;
    const Sampler sampler(problem, Matrix::Identity(count, count), {point.reference},
                          {{static_cast<std::int32_t>(point.cell)}});
    return split(sampler.combine(Matrix::Ones(1, 1).sparseView())(Matrix(solution)).transpose());
  }
  const fem::ReferenceTable reference = space.reference_table(point.reference);
  const Points position =
      problem.scales().length * mesh::CellMap(space.mesh(), point.cell).push(point.reference);
  const Matrix jet = space.jets(solution, point.cell, reference) +
                     lift_jets(space, problem.lifts(), point.cell, reference) +
                     flux_source_jets(problem.physics(), problem.scales(), position);
  return split(reading_rows(problem) * jet.transpose());
}

store::FieldSet make_coefficient_fields(const Problem& problem, const Matrix& coefficients,
                                        int degree) {
  const mesh::Mesh& mesh = problem.space().mesh();
  const Nodes nodes(mesh.dimension, degree);
  Points points(mesh.cell_count() * nodes.count(), 3);
  Matrix values(points.rows(), coefficients.cols());
  Matrix moduli(mesh.cell_count(), coefficients.cols());
  for (Index i = 0; i < moduli.cols(); ++i)
    moduli.col(i) = problem.moduli(coefficients.col(i));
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
    rows.array().rowwise() *= moduli.row(cell).array();
  }
  return {mesh.dimension, degree, std::move(points), {{"coefficient", std::move(values)}}};
}

std::vector<store::NamedField> to_point_fields(const Physics& physics, const Matrix& readings) {
  const auto [dimension, components] = physics.layout;
  const Index width = components == 1 ? 1 : 3;
  Matrix u = Matrix::Zero(readings.rows(), width);
  Matrix sigma = Matrix::Zero(readings.rows(), 3 * width);
  u.leftCols(components) = readings.leftCols(components);
  for (Index i = 0; i < components; ++i)
    sigma.middleCols(3 * i, dimension) = readings.middleCols(components + i * dimension, dimension);
  if (physics.has_transverse_stress)
    sigma.rightCols(1) = readings.rightCols(1);
  std::vector<store::NamedField> fields{{"u", std::move(u)}, {"sigma", std::move(sigma)}};
  for (const DerivedField& derived : physics.derived) {
    const Matrix entries = readings.rightCols(derived.rows.cols()) * derived.rows.transpose();
    fields.push_back({derived.name, entries.rowwise().norm()});
  }
  if (physics.stress.size() > 0) {
    const Matrix principal =
        principal_stresses(readings.rightCols(physics.stress.cols()) * physics.stress.transpose());
    for (Index i = 0; i < principal.cols(); ++i)
      fields.push_back({"principal_" + std::to_string(i + 1), principal.col(i)});
  }
  return fields;
}

store::FieldSet make_fields(const Problem& problem, const Vector& coefficient,
                            const Vector& solution, std::optional<int> degree) {
  store::FieldSet fields =
      make_coefficient_fields(problem, coefficient, degree.value_or(problem.space().order() + 1));
  Matrix readings(fields.points.rows(), problem.physics().readings());
  const Index count = readings.cols();
  const Sampler sampler = node_sampler(problem, Matrix::Identity(count, count), fields.degree);
  sampler.for_each(
      Matrix(solution), Sampler::Kind::solutions,
      [&](Index cell, const Matrix& values) {
        readings.middleRows(cell * sampler.points(), sampler.points()) =
            values.reshaped(sampler.points(), count);
      },
      Matrix(coefficient));
  std::ranges::move(to_point_fields(problem.physics(), readings),
                    std::back_inserter(fields.point_fields));
  fields.cell_fields.push_back({"loss", integrate_cells(problem.loss(), coefficient, solution)});
  return fields;
}

} // namespace rbno::physics
