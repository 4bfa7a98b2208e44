#include "rbno/physics/form_data.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/fem/projection.hpp"
#include "rbno/physics/fine_data.hpp"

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
                        const Scales& scales, const fem::Quadrature& rule, bool is_adaptive) {
  mesh::Mesh part = space.mesh();
  part.points *= scales.length;
  const std::vector<Load> loads = sources_of(physics, part);
  FineSources sources = is_adaptive ? find_fine_sources(part, loads, space.order()) : FineSources();
  for (std::size_t i = 0; !is_adaptive && i < loads.size(); ++i)
    sources.push_back({loads[i]});
  return make_form_data(space, physics, lifts, scales, rule, sources);
}

FormData make_form_data(const fem::Space& space, const Physics& physics, const Lifts& lifts,
                        const Scales& scales, const fem::Quadrature& rule,
                        const FineSources& fine_sources) {
  const mesh::Mesh& mesh = space.mesh();
  const fem::ReferenceTable reference = space.reference_table(rule.points);
  const SourceValues sources = project_sources(space, physics, scales, rule, fine_sources);
  const Form& form = physics.loss;
  const Vector roots = rule.weights.cwiseSqrt();
  // The projection for the form's moments, acting on values times the roots of their weights.
  const Matrix to_moments =
      roots.asDiagonal() *
      fem::polynomial_projection(mesh.dimension, form.moment_degree, rule, rule.points) *
      roots.cwiseInverse().asDiagonal();
  const Index half = physics.layout.size() / 2;
  const Index terms = form.rows.rows() * rule.size();
  FormData data{Matrix(mesh.cell_count(), terms), Matrix(mesh.cell_count(), terms),
                sources.remainders.leftCols(2), sources.remainders.col(2)};
  parallel_blocks(mesh.cell_count(), 512, [&](Index first, Index count) {
    for (Index cell = first; cell < first + count; ++cell) {
      const double volume = std::abs(mesh::CellMap(mesh, cell).determinant);
      Matrix jets = lift_jets(space, lifts, cell, reference);
      for (Index column = 0; const int entry : sources.entries)
        jets.col(entry) +=
            sources.values.row(cell).segment(rule.size() * column++, rule.size()).transpose();
      jets = (volume * rule.weights).cwiseSqrt().asDiagonal() * jets;
      Matrix flux = jets.leftCols(half) * form.rows.leftCols(half).transpose();
      flux.rightCols(form.moments) = to_moments.lazyProduct(flux.rightCols(form.moments)).eval();
      data.flux.row(cell) = flux.reshaped();
      data.potential.row(cell) =
          (jets.rightCols(half) * form.rows.rightCols(half).transpose()).reshaped();
    }
  });
  return data;
}

} // namespace rbno::physics
