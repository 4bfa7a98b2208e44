#include "rbno/analysis/preview.hpp"

#include "rbno/physics/integrate.hpp"
#include "rbno/physics/transverse_stress.hpp"
#include "rbno/reduce/material_ratios.hpp"

namespace rbno::analysis {
namespace {

/// How many points, or cells, stand for the whole mesh.
constexpr Index preview_count = 4096;

reduce::PointSample preview_points(const reduce::ResidualTable& table) {
  Random random(0, Stream::checks, 0);
  return table.sample(preview_count, random);
}

/// The loss for a coefficient less that for another, from some of the cells where they differ.
double loss_of_spots(const Surrogate& surrogate, const Vector& coefficient, const Vector& other,
                     const Matrix& reduced) {
  if (surrogate.field().location() != field::Location::cells)
    return 0;
  const Index sites = surrogate.field().sites().rows();
  const std::vector<std::int32_t> cells = nonzero_entries(
      ((coefficient - other).head(sites).array().abs() > 1e-9 * other.head(sites).array())
          .cast<double>());
  if (cells.empty())
    return 0;
  const fem::DofMap& dofs = surrogate.problem().space().dofs();
  Matrix both(coefficient.size(), 2);
  both << coefficient, other;
  Matrix functions(surrogate.problem().size(), 2);
  for (Index load = dofs.size; load < functions.rows(); ++load)
    functions.row(load).setConstant(surrogate.basis().row(load).dot(reduced.row(0)));
  physics::CellTerms terms(surrogate.problem().loss());
  const Index count = std::min(std::ssize(cells), preview_count);
  std::array<double, 2> sums{};
  for (Index i = 0; i < count; ++i) {
    const std::int32_t cell = cells[i * std::ssize(cells) / count];
    for (const std::int32_t dof : dofs.cells.row(cell))
      functions.row(dof).setConstant(surrogate.basis().row(dof).dot(reduced.row(0)));
    terms.tabulate(cell);
    terms.evaluate(functions);
    terms.add_integrals(both, sums.data());
  }
  return (sums[0] - sums[1]) * static_cast<double>(cells.size()) / static_cast<double>(count);
}

/// The energy less the loss is a quadratic form in the reduced solution. By the balance it has no
/// terms between two functions of the POD.
Matrix load_work_map(const Surrogate& surrogate) {
  const physics::Problem& problem = surrogate.problem();
  const Matrix centre = problem.centre();
  const Matrix modes = surrogate.basis().rightCols(surrogate.table().loads());
  Matrix map = surrogate.basis().transpose() *
               Matrix(physics::apply_matrix(problem.energy(), centre, modes) -
                      physics::apply_matrix(problem.loss(), centre, modes));
  map.topRows(surrogate.table().free_size()) *= 2;
  return map;
}

/// Whether what the polynomials miss of the loads is a noticeable share of the loss, as it is for a
/// narrow source. The table has that only on average.
bool misses_loads(const Surrogate& surrogate) {
  const physics::Problem& problem = surrogate.problem();
  if (!problem.amplitudes())
    return false;
  const std::vector<physics::SourceValues>& cases = problem.loss().loads->sources;
  Vector roots(cases.size());
  std::ranges::transform(cases, roots.begin(), [](const physics::SourceValues& own) {
    return std::sqrt(own.remainders.sum());
  });
  const Matrix sample = surrogate.field().sample(0, Stream::checks, 0);
  const reduce::FullSolutions answer = surrogate.predict_in_full(sample);
  const double root = roots.dot(answer.functions.col(0).tail(roots.size()).cwiseAbs());
  return root * root > 1e-3 * answer.losses[0];
}

/// Appends sigma_zz to the readings at the vertices, each by the first cell that has it.
void add_transverse_stress(const physics::Problem& problem, const Matrix& sample,
                           Matrix& readings) {
  const mesh::Mesh& mesh = problem.part();
  physics::TransverseStress transverse(problem);
  const Index last = readings.cols();
  readings.conservativeResize(Eigen::NoChange, last + 1);
  std::vector<bool> is_done(mesh.vertex_count());
  const Points corners{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  Matrix stress(1, 1);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (Index corner = 0; corner < corners.rows(); ++corner) {
      const std::int32_t vertex = mesh.cells(cell, corner);
      if (is_done[vertex])
        continue;
      is_done[vertex] = true;
      stress(0, 0) = readings(vertex, mesh.dimension) + readings(vertex, last - 1);
      transverse(cell, corners.row(corner), sample, stress);
      readings(vertex, last) = stress(0, 0);
    }
  }
}

} // namespace

Vector work_map(const Surrogate& surrogate) {
  const physics::Problem& problem = surrogate.problem();
  const Matrix centre = surrogate.field().centre();
  // The loss has no slope at the table's origin.
  const Vector origin = surrogate.table().coordinates.bottomRows(1).transpose();
  const Matrix function = surrogate.basis() * origin;
  const Vector slopes = 2 * surrogate.basis().transpose() *
                        physics::half_gradients(problem.energy(), centre, function);
  Vector map(slopes.size() + 1);
  map << slopes, problem.squared_sizes(centre, function)[0] -
                     physics::integrate(problem.loss(), centre, function)[0] - slopes.dot(origin);
  return map;
}

Previewer::Previewer(const Surrogate& surrogate, std::span<const Quantity> quantities)
    : _surrogate(surrogate), _quantities(quantities, surrogate.basis()),
      _loss(surrogate.table(), preview_points(surrogate.table())),
      _is_tabulated(reduce::can_tabulate(surrogate.problem().materials().get()) &&
                    !misses_loads(surrogate)) {
  const Matrix map = physics::vertex_readings(surrogate.problem()).in_basis(surrogate.basis());
  _slopes = map.topRows(map.rows() - 1).cast<float>();
  _offsets = map.bottomRows(1).transpose();
  if (surrogate.problem().amplitudes())
    _load_work = load_work_map(surrogate);
  else if (surrogate.problem().is_balanced())
    _work = work_map(surrogate);
}

double Previewer::find_loss(const Vector& coefficient, const Matrix& values,
                            const Matrix& reduced) const {
  if (!_is_tabulated)
    return _surrogate.losses(coefficient, reduced)[0];
  // The table knows only the field's values, and would not see a spot within a region.
  return _loss(values, reduced)[0] +
         loss_of_spots(_surrogate, coefficient, _surrogate.field().coefficient(values.transpose()),
                       reduced);
}

double Previewer::find_work(const Matrix& reduced) const {
  if (_work.size() > 0)
    return learn::apply_affine(reduced, _work)(0);
  return (reduced * _load_work).row(0).dot(reduced.row(0).tail(_load_work.cols()));
}

Preview Previewer::operator()(const Vector& coefficient) const {
  const field::Field& field = _surrogate.field();
  const Matrix values = field.values(coefficient);
  const Matrix reduced = _surrogate.to_reduced(_surrogate.run_on_values(values));
  const Eigen::RowVectorXf weights = reduced.cast<float>();
  const Vector readings = _offsets + (weights * _slopes).transpose().cast<double>();
  const Index vertices = _surrogate.problem().space().mesh().vertex_count();
  Preview preview{Matrix::Map(readings.data(), vertices, readings.size() / vertices)};
  const physics::Problem& problem = _surrogate.problem();
  if (problem.physics().has_transverse_stress)
    add_transverse_stress(problem, coefficient, preview.readings);
  preview.quantities = _quantities.roughly(reduced, preview.readings, coefficient);
  const double loss = std::max(find_loss(coefficient, values, reduced), 0.0);
  // The basis is orthonormal in the paper's norm. Single precision leaves noise in a part at rest.
  const double size =
      problem.is_balanced() ? loss + std::max(find_work(reduced), 0.0) : reduced.squaredNorm();
  const bool is_at_rest = problem.amplitudes() && size < 1e-12 * _surrogate.table().unit;
  preview.relative_estimate = is_at_rest ? 0 : std::sqrt(loss / size);
  return preview;
}

} // namespace rbno::analysis
