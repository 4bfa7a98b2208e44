#include "rbno/physics/form_data.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/fem/adaptive_moments.hpp"
#include "rbno/fem/projection.hpp"
#include "rbno/physics/traces.hpp"

#include <algorithm>

namespace rbno::physics {
namespace {

/// A projection of values at a fine rule's points.
struct SourceProjection {
  SourceProjection(int dimension, int degree, const fem::Quadrature& fine, const Points& points)
      : to_rule(fem::polynomial_projection(dimension, degree, fine, points)),
        to_remainder(Matrix::Identity(fine.size(), fine.size()) -
                     fem::polynomial_projection(dimension, degree, fine, fine.points)) {}

  Matrix to_rule;      ///< Gives it at the points
  Matrix to_remainder; ///< Gives what it misses, at the fine rule's
};

} // namespace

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
                        const Scales& scales, const fem::Quadrature& rule, bool is_adaptive) {
  const mesh::Mesh& mesh = space.mesh();
  const fem::ReferenceTable reference = space.reference_table(rule.points);
  const fem::Quadrature fine = fem::make_quadrature(mesh.dimension, 2 * space.order() + 6);
  const Form& form = physics.loss;
  const SourceProjection whole(mesh.dimension, space.order() + 1, fine, rule.points);
  const SourceProjection lower(mesh.dimension, space.order(), fine, rule.points);
  const Vector roots = rule.weights.cwiseSqrt();
  const Matrix to_moments =
      roots.asDiagonal() *
      fem::polynomial_projection(mesh.dimension, form.moment_degree, rule, rule.points) *
      roots.cwiseInverse().asDiagonal();
  const auto divergences =
      Eigen::seqN(mesh.dimension, physics.layout.components, mesh.dimension + 1);
  const Vector diameters = mesh::cell_diameters(mesh);
  const bool has_jumps = is_adaptive && std::ranges::any_of(physics.source, may_jump);
  const fem::AdaptiveMoments adaptive(mesh.dimension, 4, 256);
  const auto correct_if_rough = [&](Index cell, Matrix& source) {
    Matrix f2 = source(Eigen::all, divergences);
    if (whole.to_remainder.lazyProduct(f2).squaredNorm() <= 1e-3 * f2.squaredNorm())
      return;
    const auto at = [&, map = mesh::CellMap(mesh, cell)](const Points& points) -> Matrix {
      return source_jets({.layout = physics.layout, .source = physics.source}, scales,
                         scales.length * map.push(points))(Eigen::all, divergences);
    };
    adaptive.correct(at, fine, std::min(space.order() + 1, 3), f2);
    source(Eigen::all, divergences) = f2;
  };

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
      Matrix source = sources.middleRows((cell - first) * fine.size(), fine.size());
      if (has_jumps)
        correct_if_rough(cell, source);
      Matrix projected = whole.to_rule * source;
      Matrix missed = whole.to_remainder * source;
      double oscillation = 0;
      if (physics.is_balanced) {
        const Matrix f2 = source(Eigen::all, divergences);
        projected(Eigen::all, divergences) = Matrix(lower.to_rule * f2);
        missed(Eigen::all, divergences).setZero();
        oscillation = std::pow(missed_length(diameters[cell], space.order()), 2) /
                      physics.stiffness *
                      fine.weights.dot(Matrix(lower.to_remainder * f2).rowwise().squaredNorm());
      }

      const Matrix jets = (volume * rule.weights).cwiseSqrt().asDiagonal() *
                          (lift_jets(space, lifts, cell, reference) + projected);
      Matrix flux = jets.leftCols(half) * form.rows.leftCols(half).transpose();
      flux.rightCols(form.moments) = to_moments.lazyProduct(flux.rightCols(form.moments)).eval();
      data.flux.row(cell) = flux.reshaped();
      data.potential.row(cell) =
          (jets.rightCols(half) * form.rows.rightCols(half).transpose()).reshaped();

      const Vector squares =
          volume * (missed * form.rows.transpose()).cwiseAbs2().transpose() * fine.weights;
      data.remainders(cell, 0) = squares.head(form.weighted).sum() + volume * oscillation;
      data.remainders(cell, 1) = squares.tail(squares.size() - form.weighted).sum();
    }
  });
  return data;
}

} // namespace rbno::physics
