#include "rbno/reduce/solver.hpp"

#include "rbno/physics/integrate.hpp"
#include "rbno/reduce/tensor_table.hpp"

#include <numeric>

namespace rbno::reduce {
namespace {

constexpr int most_steps = 100;

Vector row_dots(const Matrix& a, const Matrix& b) {
  return a.cwiseProduct(b).rowwise().sum();
}

} // namespace

ReducedSolver::ReducedSolver(const physics::Integrand& loss, const field::Field& field,
                             const MatrixView& basis, const ResidualTable& table,
                             const Device& device)
    : _loss(loss), _field(field), _basis(basis), _table(table), _device(device.name),
      _tensors(std::make_shared<TensorTable>(table, to_torch(device))) {}

Matrix ReducedSolver::precondition(const Matrix& residuals, const FloatMatrix& log_ratios) const {
  // A pool of points is itself a tenth or so off, so solving it more closely gains nothing.
  const double tolerance = _table.probabilities.size() == 0 ? 1e-3 : 0.1;
  const auto whitening = _table.coordinates.topRows(_table.size());
  const Matrix right = residuals * whitening.transpose() / _table.unit;
  const Vector norms = right.rowwise().norm().cwiseMax(std::numeric_limits<double>::min());

  const at::Tensor solution =
      _tensors->solve(to_floats<double>(norms.cwiseInverse().asDiagonal() * right, _device),
                      to_floats(log_ratios, _device), tolerance);
  return norms.asDiagonal() * to_matrix(solution) * whitening;
}

Matrix ReducedSolver::solve(const Matrix& coefficients, Matrix solutions,
                            const Heartbeat& heartbeat, double tolerance) const {
  const FloatMatrix log_ratios = _table.log_ratios(_field.values(coefficients));

  Matrix functions = _basis * solutions.transpose();
  Vector losses = physics::integrate(_loss, coefficients, functions);
  Matrix residuals = -physics::half_gradients(_loss, coefficients, functions).transpose() * _basis;
  // The last search direction of each sample, and that times the matrix over its curvature.
  Matrix directions = Matrix::Zero(solutions.rows(), solutions.cols());
  Matrix conjugates = directions;
  std::vector<Index> active(solutions.rows());
  std::iota(active.begin(), active.end(), 0);

  for (int step = 0; step < most_steps && !active.empty(); ++step) {
    const Matrix steepest =
        precondition(residuals(active, Eigen::all), log_ratios(active, Eigen::all));
    const Vector gains = row_dots(steepest, residuals(active, Eigen::all));
    std::vector<Index> unfinished;
    for (Index i = 0; i < gains.size(); ++i) {
      const Index sample = active[i];
      if (!(gains[i] > tolerance * losses[sample] + 1e-24 * _table.unit))
        continue;
      directions.row(sample) =
          steepest.row(i) - steepest.row(i).dot(conjugates.row(sample)) * directions.row(sample);
      unfinished.push_back(sample);
    }
    active = unfinished;
    if (heartbeat)
      heartbeat();
    if (active.empty())
      break;

    const Matrix p = directions(active, Eigen::all);
    functions.noalias() = _basis * p.transpose();
    const Matrix q =
        physics::apply_matrix(_loss, coefficients(Eigen::all, active), functions).transpose() *
        _basis;
    const Vector curvatures = row_dots(p, q);
    const Vector slopes = row_dots(p, residuals(active, Eigen::all));
    const Vector lengths = slopes.cwiseQuotient(curvatures);
    solutions(active, Eigen::all) += lengths.asDiagonal() * p;
    residuals(active, Eigen::all) -= lengths.asDiagonal() * q;
    conjugates(active, Eigen::all) = curvatures.cwiseInverse().asDiagonal() * q;
    losses(active) = (losses(active) - lengths.cwiseProduct(slopes)).cwiseMax(0);
  }
  return solutions;
}

} // namespace rbno::reduce
