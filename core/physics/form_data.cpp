#include "rbno/physics/form_data.hpp"

#include "rbno/base/parallel.hpp"

#include <Eigen/Cholesky>

namespace rbno::physics {

Matrix source_jets(const Physics& physics, const Scales& scales, const Points& points) {
  const fem::JetLayout jet = physics.layout;
  Matrix jets = Matrix::Zero(points.rows(), jet.size());
  for (int i = 0; i < std::ssize(physics.source); ++i)
    jets.col(jet.divergence(i)) = physics.source[i](points) / scales.source();
  for (int i = 0; i < std::ssize(physics.source_flux); ++i)
    jets.col(jet.flux(i / jet.dimension, i % jet.dimension)) =
        -physics.source_flux[i](points) / scales.flux();
  return jets;
}

Matrix flux_source_jets(const Physics& physics, const Scales& scales, const Points& points) {
  return source_jets({.layout = physics.layout, .source_flux = physics.source_flux}, scales,
                     points);
}

FormData make_form_data(const fem::Space& space, const Physics& physics, const Lifts& lifts,
                        const Scales& scales, const fem::Quadrature& rule) {
  const mesh::Mesh& mesh = space.mesh();
  const fem::ReferenceTable reference = space.reference_table(rule.points);
  const fem::Quadrature fine = fem::make_quadrature(mesh.dimension, 2 * space.order() + 6);
  const Matrix basis = space.potential_element().values(fine.points);
  const Matrix moments = basis.transpose() * fine.weights.asDiagonal();
  const Matrix projection = (moments * basis).llt().solve(moments);
  const Matrix to_rule = space.potential_element().values(rule.points) * projection;
  const Matrix to_remainder = Matrix::Identity(fine.size(), fine.size()) - basis * projection;

  const Form& form = physics.loss;
  const Index half = physics.layout.size() / 2;
  const Index terms = form.rows.rows() * rule.size();
  FormData data{Matrix(mesh.cell_count(), terms), Matrix(mesh.cell_count(), terms),
                Matrix(mesh.cell_count(), 2)};
  parallel_blocks(mesh.cell_count(), 512, [&](Index first, Index count) {
    Points points(count * fine.size(), 3);
    for (Index i = 0; i < count; ++i)
      points.middleRows(i * fine.size(), fine.size()) =
          scales.length * mesh::CellMap(mesh, first + i).push(fine.points);
    const Matrix sources = source_jets(physics, scales, points);

    for (Index cell = first; cell < first + count; ++cell) {
      const double volume = std::abs(mesh::CellMap(mesh, cell).determinant);
      const auto source = sources.middleRows((cell - first) * fine.size(), fine.size());
      const Matrix jets = (volume * rule.weights).cwiseSqrt().asDiagonal() *
                          (lift_jets(space, lifts, cell, reference) + to_rule * source);
      data.flux.row(cell) = (jets.leftCols(half) * form.rows.leftCols(half).transpose()).reshaped();
      data.potential.row(cell) =
          (jets.rightCols(half) * form.rows.rightCols(half).transpose()).reshaped();

      const Matrix missed = to_remainder * source * form.rows.transpose();
      const Vector squares = volume * missed.cwiseAbs2().transpose() * fine.weights;
      data.remainders(cell, 0) = squares.head(form.weighted).sum();
      data.remainders(cell, 1) = squares.tail(squares.size() - form.weighted).sum();
    }
  });
  return data;
}

} // namespace rbno::physics
