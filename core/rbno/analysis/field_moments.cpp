#include "rbno/analysis/field_moments.hpp"

#include "rbno/physics/output.hpp"

#include <Eigen/Eigenvalues>

namespace rbno::analysis {
namespace {

using Kind = physics::Sampler::Kind;

physics::Sampler all_readings(const physics::Problem& problem, int degree) {
  const Index count = problem.physics().readings();
  return physics::node_sampler(problem, Matrix::Identity(count, count), degree);
}

/// The directions whose squares sum to a covariance, less those that hardly count; one to a column.
Matrix principal_directions(const Matrix& covariance) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> eigen(covariance);
  const Vector& variances = eigen.eigenvalues();
  const Index count = (variances.array() > 1e-12 * variances.maxCoeff()).count();
  return eigen.eigenvectors().rightCols(count) * variances.tail(count).cwiseSqrt().asDiagonal();
}

} // namespace

void ReducedSums::add(const Matrix& reduced) {
  if (_count == 0) {
    _leading = reduced.topRows(std::min(reduced.rows(), kept));
    _sum.setZero(reduced.cols());
    _products.setZero(reduced.cols(), reduced.cols());
  }
  const Matrix shifted = reduced.rowwise() - _leading.row(0);
  _sum += shifted.colwise().sum().transpose();
  _products.noalias() += shifted.transpose() * shifted;
  _count += static_cast<double>(reduced.rows());
}

Vector ReducedSums::mean() const {
  return _leading.row(0).transpose() + _sum / _count;
}

Matrix ReducedSums::covariance() const {
  return (_products - _sum * _sum.transpose() / _count) / (_count - 1);
}

MomentSums::MomentSums(const physics::Problem& problem, int degree)
    : _sampler(all_readings(problem, degree)), _derived(problem.physics().derived),
      _shifts(Matrix::Zero(std::ssize(_sampler.sites()) * _sampler.points(),
                           _sampler.entries() + std::ssize(_derived))),
      _sums(_shifts), _squares(_shifts) {}

void MomentSums::add(const MatrixView& solutions, const MatrixView& samples) {
  const Index points = _sampler.points();
  const Index readings = _sampler.entries();
  Matrix own(_sums.cols(), solutions.cols());
  Matrix entries;
  _sampler.for_each(
      solutions, Kind::solutions,
      [&](Index cell, const Matrix& values) {
        for (Index point = 0, node = cell * points; point < points; ++point, ++node) {
          own.topRows(readings) = values(Eigen::seqN(point, readings, points), Eigen::all);
          for (Index row = readings; const physics::DerivedField& derived : _derived) {
            const Index fluxes = derived.rows.cols();
            // Eigen 3.4 gets the norms of the columns of an unevaluated lazy product wrong.
            entries = derived.rows.lazyProduct(own.middleRows(readings - fluxes, fluxes));
            own.row(row++) = entries.colwise().norm();
          }
          if (_count == 0)
            _shifts.row(node) = own.col(0);
          own.colwise() -= _shifts.row(node).transpose();
          _sums.row(node) += own.rowwise().sum().transpose();
          _squares.row(node) += own.rowwise().squaredNorm().transpose();
        }
      },
      samples);
  _count += solutions.cols();
}

Moments MomentSums::moments() const {
  const auto count = static_cast<double>(_count);
  return {_shifts + _sums / count, (_squares - _sums.cwiseAbs2() / count) / (count - 1)};
}

void MomentSums::transform(const MatrixView& basis, const Vector& mean, const Matrix& covariance,
                           Moments& result, const Heartbeat& heartbeat) const {
  const Index points = _sampler.points();
  const Index readings = _sampler.entries();
  _sampler.for_each(Matrix(basis * mean), Kind::solutions, [&](Index cell, const Matrix& values) {
    result.mean.block(cell * points, 0, points, readings) = values.reshaped(points, readings);
  });
  result.variance.leftCols(readings).setZero();
  // The variance of a linear reading is the sum of its squares over these directions.
  const Matrix directions = principal_directions(covariance);
  constexpr Index block = 64;
  for (Index first = 0; first < directions.cols(); first += block) {
    if (heartbeat)
      heartbeat();
    const Matrix functions =
        basis * directions.middleCols(first, std::min(block, directions.cols() - first));
    _sampler.for_each(functions, Kind::differences, [&](Index cell, const Matrix& values) {
      result.variance.block(cell * points, 0, points, readings) +=
          values.rowwise().squaredNorm().reshaped(points, readings);
    });
  }
}

std::vector<store::NamedField> to_point_fields(const physics::Physics& physics,
                                               const Moments& surrogate, const Moments& predicted,
                                               const Moments& exact) {
  std::vector<store::NamedField> fields;
  const auto add = [&](const std::string& prefix, const Matrix& values) {
    const Index readings = values.cols() - std::ssize(physics.derived);
    std::vector<store::NamedField> own =
        physics::to_point_fields({.layout = physics.layout}, values.leftCols(readings));
    for (Index column = readings; const physics::DerivedField& derived : physics.derived)
      own.push_back({derived.name, values.col(column++)});
    for (store::NamedField& field : own)
      fields.push_back({prefix + field.name, std::move(field.values)});
  };
  const bool has_controls = exact.mean.size() > 0;
  Moments corrected = surrogate;
  if (has_controls) {
    corrected.mean += exact.mean - predicted.mean;
    corrected.variance += exact.variance - predicted.variance;
  }
  add("mean_", corrected.mean);
  add("std_", corrected.variance.cwiseMax(0).cwiseSqrt());
  if (has_controls)
    add("bias_", predicted.mean - exact.mean);
  return fields;
}

} // namespace rbno::analysis
