#include "rbno/reduce/solver.hpp"

#include "rbno/reduce/basis_operator.hpp"

#include <numeric>

namespace rbno::reduce {
namespace {

constexpr int most_steps = 100;

Eigen::ArrayXd dots_of_rows(const Matrix& a, const Matrix& b) {
  return a.cwiseProduct(b).rowwise().sum();
}

Matrix scale_rows(const Eigen::ArrayXd& factors, const Matrix& rows) {
  return factors.matrix().asDiagonal() * rows;
}

/// The state of conjugate gradients for the samples that are not done, one to a row.
struct Descent {
  Descent(std::unique_ptr<ReducedSystems> made, const Matrix& solutions)
      : systems(std::move(made)), samples(solutions.rows()),
        directions(Matrix::Zero(solutions.rows(), solutions.cols())), conjugates(directions) {
    std::iota(samples.begin(), samples.end(), 0);
    const ReducedSystems::Start start = systems->evaluate(solutions);
    losses = start.losses;
    residuals = -start.half_gradients;
  }

  void keep(const Eigen::ArrayX<bool>& stays) {
    std::vector<Index> rows;
    for (Index row = 0; row < stays.size(); ++row) {
      if (stays[row])
        rows.push_back(row);
    }
    if (std::ssize(rows) == stays.size())
      return;
    if (!rows.empty())
      systems->keep(rows);
    samples = samples(rows).eval();
    losses = losses(rows).eval();
    for (Matrix* part : {&residuals, &directions, &conjugates})
      *part = (*part)(rows, Eigen::all).eval();
  }

  std::unique_ptr<ReducedSystems> systems;
  Eigen::ArrayX<Index> samples; ///< Their rows in the caller's arrays
  Eigen::ArrayXd losses;
  Matrix residuals;
  Matrix directions;
  Matrix conjugates; ///< The last direction times the matrix, over its curvature
};

/// Applies the inverse of each sample's tabulated matrix to its residual.
Matrix precondition(const ResidualTable& table, const Descent& state) {
  // A pool of points is itself a tenth or so off, so solving it more closely gains nothing.
  const double tolerance = table.probabilities.size() == 0 ? 1e-3 : 0.1;
  // In the table's coordinates the matrix at the field's centre is the identity. The residuals go
  // there, are scaled to length 1 for single precision, and come back after the solve.
  const auto whitening = table.coordinates.topRows(table.free_size());
  const Matrix right = state.residuals * whitening.transpose() / table.unit;
  const Eigen::ArrayXd norms =
      right.rowwise().norm().array().max(std::numeric_limits<double>::min());
  const Matrix unit = scale_rows(norms.inverse(), right);
  Matrix solution = state.systems->solve_table(unit.cast<float>(), tolerance).cast<double>();
  // Far from the centre, single precision may not hold a sample's matrix. The centre's then serves.
  for (Index row = 0; const double gain : dots_of_rows(solution, unit)) {
    if (!(gain > 0 && std::isfinite(gain)))
      solution.row(row) = unit.row(row);
    ++row;
  }
  return scale_rows(norms, solution * whitening);
}

} // namespace

ReducedSolver::ReducedSolver(const physics::Integrand& loss, const field::Field& field,
                             const MatrixView& basis, const ResidualTable& table,
                             const Device& device)
    : _field(&field), _table(&table), _basis(make_basis_operator(loss, basis, table, device)) {}

Matrix ReducedSolver::solve(const Matrix& coefficients, Matrix solutions,
                            const Heartbeat& heartbeat, double tolerance) const {
  for (auto guess : solutions.rowwise()) {
    if (!guess.allFinite())
      guess.setZero();
  }
  const Matrix values = _field->values(coefficients);
  solutions.rightCols(_table->loads()) = _table->loads_of(values);
  if (_table->free_size() == 0)
    return solutions;
  Descent state(_basis->make_systems(coefficients, _table->log_ratios(values)), solutions);
  for (int step = 0; step < most_steps; ++step) {
    // Flexible conjugate gradients (Notay, 2000): the preconditioner is itself an iteration, so
    // each direction is made conjugate to the last one explicitly.
    const Matrix steepest = precondition(*_table, state);
    state.directions =
        steepest - scale_rows(dots_of_rows(steepest, state.conjugates), state.directions);
    // The gain r' M^-1 r is what the loss is expected to fall by. It is finite unless the loss
    // itself overflows, which the caller then sees.
    state.keep(dots_of_rows(steepest, state.residuals) >
               tolerance * state.losses + 1e-24 * _table->unit);
    if (heartbeat)
      heartbeat();
    if (state.samples.size() == 0)
      break;

    // An exact line search, which lowers the loss by slope^2 / curvature.
    const Matrix& p = state.directions;
    const Matrix q = state.systems->apply_matrix(p);
    const Eigen::ArrayXd curvatures = dots_of_rows(p, q);
    const Eigen::ArrayXd slopes = dots_of_rows(p, state.residuals);
    const Eigen::ArrayXd lengths = slopes / curvatures;
    solutions(state.samples, Eigen::all) += scale_rows(lengths, p);
    state.residuals -= scale_rows(lengths, q);
    state.conjugates = scale_rows(curvatures.inverse(), q);
    state.losses = (state.losses - lengths * slopes).max(0);
  }
  return solutions;
}

Matrix ReducedSolver::expand(const Matrix& solutions) const {
  return _basis->expand(solutions);
}

FullSolutions ReducedSolver::expand(const Matrix& coefficients, const Matrix& solutions) const {
  return _basis->expand(coefficients, solutions);
}

Vector ReducedSolver::losses(const Matrix& coefficients, const Matrix& solutions) const {
  return _basis->losses(coefficients, solutions);
}

} // namespace rbno::reduce
