#include "rbno/reduce/table_loss.hpp"

#include "rbno/base/shapes.hpp"

namespace rbno::reduce {
namespace {

/// Fills each row up to a length.
FloatMatrix padded(const FloatMatrix& y, Index length, float value) {
  FloatMatrix h = FloatMatrix::Constant(y.rows(), length, value);
  h.leftCols(y.cols()) = y;
  return h;
}

/// Multiplies each term of each point by that point's factor.
void scale_points(FloatMatrix& terms, const FloatMatrix& factors) {
  for (Index first = 0; first < terms.cols(); first += factors.cols())
    terms.middleCols(first, factors.cols()).array() *= factors.array();
}

} // namespace

TableLoss::TableLoss(const ResidualTable& table, const Vector& weights)
    : _table(table), _weights(Eigen::RowVectorXf::Ones(table.points())) {
  const Index columns = table.size() + 1;
  require_shapes(table.points() > 0 && table.flux.rows() % table.points() == 0 &&
                 table.potential.rows() == table.flux.rows() && table.flux.cols() == columns &&
                 table.potential.cols() == columns && table.fixed.cols() == columns &&
                 table.coordinates.rows() == columns);
  if (weights.size() > 0)
    _weights = weights.transpose().cast<float>();
}

FloatMatrix TableLoss::residuals(const FloatMatrix& h, const FloatMatrix& ratios) const {
  FloatMatrix terms = h * _table.potential.transpose();
  scale_points(terms, ratios);
  terms.noalias() += h * _table.flux.transpose();
  return terms;
}

FloatMatrix TableLoss::weights(const FloatMatrix& ratios) const {
  if (_table.weighting == project::Weighting::energy)
    return ratios.array().inverse().rowwise() * _weights.array();
  return _weights.replicate(ratios.rows(), 1);
}

Vector TableLoss::losses(const FloatMatrix& y, const FloatMatrix& ratios) const {
  const FloatMatrix h = padded(y, _table.size() + 1, 1);
  FloatMatrix squares = residuals(h, ratios).array().square();
  scale_points(squares, weights(ratios));
  return squares.cast<double>().rowwise().sum() +
         (h * _table.fixed.transpose()).cast<double>().rowwise().squaredNorm();
}

FloatMatrix TableLoss::apply_matrix(const FloatMatrix& y, const FloatMatrix& ratios) const {
  // H = fixed' fixed + the sum over points of w T'T, where T = flux + rho potential. Zeros in the
  // last entries of h leave out the lifts and sources.
  const FloatMatrix h = padded(y, _table.size() + 1, 0);
  FloatMatrix product = (h * _table.fixed.transpose()) * _table.fixed;
  FloatMatrix terms = residuals(h, ratios);
  scale_points(terms, weights(ratios));
  product.noalias() += terms * _table.flux;
  scale_points(terms, ratios);
  product.noalias() += terms * _table.potential;
  return product.leftCols(y.cols());
}

FloatMatrix TableLoss::solve(const FloatMatrix& right, const FloatMatrix& ratios,
                             double tolerance) const {
  constexpr int most_iterations = 400;
  FloatMatrix residual = right;
  FloatMatrix direction = right;
  FloatMatrix solution = FloatMatrix::Zero(right.rows(), right.cols());
  for (int step = 0; step < most_iterations; ++step) {
    // Going on past convergence would divide zero by zero.
    const std::vector<std::int32_t> active = nonzero_entries(
        (residual.rowwise().norm().array() > static_cast<float>(tolerance)).cast<double>());
    if (active.empty())
      break;
    const FloatMatrix products =
        apply_matrix(direction(active, Eigen::all), ratios(active, Eigen::all));
    for (Index k = 0; const Index i : active) {
      const float before = residual.row(i).squaredNorm();
      const float length = before / direction.row(i).dot(products.row(k));
      solution.row(i) += length * direction.row(i);
      residual.row(i) -= length * products.row(k++);
      direction.row(i) =
          residual.row(i) + residual.row(i).squaredNorm() / before * direction.row(i);
    }
  }
  return solution;
}

} // namespace rbno::reduce
