#include "rbno/reduce/sampled_loss.hpp"

#include "rbno/reduce/table_loss.hpp"

#include <Eigen/LU>

namespace rbno::reduce {
namespace {

ResidualTable select_points(const ResidualTable& table, const std::vector<Index>& points) {
  std::vector<Index> rows;
  for (Index first = 0; first < table.flux.rows(); first += table.points()) {
    for (const Index point : points)
      rows.push_back(first + point);
  }
  return {.coordinates = table.coordinates,
          .unit = table.unit,
          .weighting = table.weighting,
          .flux = table.flux(rows, Eigen::all),
          .potential = table.potential(rows, Eigen::all),
          .fixed = table.fixed,
          .owners = table.owners(points, Eigen::all),
          .shares = table.shares(points, Eigen::all),
          .places = table.places.size() > 0 ? Matrix(table.places(points, Eigen::all)) : Matrix(),
          .materials = table.materials};
}

} // namespace

struct SampledLoss::Parts {
  Parts(const ResidualTable& whole, const PointSample& sample)
      : table(select_points(whole, sample.points)), loss(table, sample.weights),
        to_coordinates(table.coordinates.topRows(table.size()).inverse()) {}

  ResidualTable table;
  TableLoss loss;
  Matrix to_coordinates;
};

SampledLoss::SampledLoss(const ResidualTable& table, const PointSample& sample)
    : _parts(std::make_shared<Parts>(table, sample)) {}

Vector SampledLoss::operator()(const Matrix& values, const Matrix& reduced) const {
  const auto& [table, loss, to_coordinates] = *_parts;
  // The table takes coordinates y, and a reduced solution is [y, 1] * coordinates.
  const Matrix y = (reduced.rowwise() - table.coordinates.row(table.size())) * to_coordinates;
  return table.unit * loss.losses(y.cast<float>(), table.log_ratios(values).array().exp());
}

} // namespace rbno::reduce
