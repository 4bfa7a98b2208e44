#include "rbno/analysis/preview.hpp"

namespace rbno::analysis {
namespace {

reduce::PointSample preview_points(const reduce::ResidualTable& table) {
  constexpr Index count = 4096;
  Random random(0, Stream::checks, 0);
  return table.sample(count, random);
}

} // namespace

Previewer::Previewer(const Surrogate& surrogate, std::span<const Quantity> quantities)
    : _surrogate(surrogate), _quantities(quantities, surrogate.basis()),
      _loss(surrogate.table(), preview_points(surrogate.table())) {
  const Matrix map = physics::vertex_readings(surrogate.problem()).in_basis(surrogate.basis());
  _slopes = map.topRows(map.rows() - 1).cast<float>();
  _offsets = map.bottomRows(1).transpose();
}

Preview Previewer::operator()(const Vector& coefficient) const {
  const field::Field& field = _surrogate.field();
  const Matrix values = field.values(coefficient);
  const Matrix reduced = _surrogate.to_reduced(_surrogate.network()(values));
  const Eigen::RowVectorXf weights = reduced.cast<float>();
  const Vector readings = _offsets + (weights * _slopes).transpose().cast<double>();
  const Index vertices = _surrogate.problem().space().mesh().vertex_count();
  Preview preview{Matrix::Map(readings.data(), vertices, readings.size() / vertices)};
  preview.quantities = _quantities.roughly(reduced, preview.readings);

  // The table knows only the field's values, and would not see a spot within a region.
  const Vector ratios = field.coefficient(values.transpose()).cwiseQuotient(coefficient);
  const double loss =
      ratios.isOnes(1e-9) ? _loss(values, reduced)[0] : _surrogate.losses(coefficient, reduced)[0];
  // The basis is orthonormal.
  preview.relative_estimate = std::sqrt(loss) / reduced.norm();
  return preview;
}

} // namespace rbno::analysis
