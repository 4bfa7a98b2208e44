#include "rbno/reduce/table.hpp"

#include "rbno/base/shapes.hpp"
#include "rbno/physics/amplitudes.hpp"
#include "rbno/reduce/material_ratios.hpp"

namespace rbno::reduce {

FloatMatrix ResidualTable::log_ratios(const Matrix& values) const {
  require_shapes(shares.rows() == points() && shares.cols() == owners.cols() &&
                 (owners.array() < static_cast<int>(values.cols())).all());
  FloatMatrix ratios(values.rows(), points());
  for (Index sample = 0; sample < values.rows(); ++sample) {
    for (Index point = 0; point < points(); ++point) {
      double ratio = 0;
      for (Index corner = 0; corner < owners.cols(); ++corner) {
        const std::int32_t owner = owners(point, corner);
        ratio += shares(point, corner) * (owner < 0 ? 1 : values(sample, owner));
      }
      ratios(sample, point) = static_cast<float>(ratio);
    }
  }
  if (places.size() > 0)
    ratios.array() *=
        material_ratios(*materials, places,
                        values.rightCols(std::ssize(materials->parameters())).transpose())
            .cast<float>()
            .array();
  return ratios.array().log();
}

Matrix ResidualTable::loads_of(const Matrix& values) const {
  if (!amplitudes)
    return Matrix::Zero(values.rows(), 0);
  require_shapes(to_loads.rows() == amplitudes->size());
  const Index count = amplitudes->parameter_count();
  return (*amplitudes)(Matrix(values.rightCols(count).transpose()))
      .transpose()
      .lazyProduct(to_loads);
}

PointSample ResidualTable::sample(Index count, Random& random) const {
  if (probabilities.size() == 0)
    return sample_points(Vector::Ones(points()) / points(), points(), random);
  return sample_points(probabilities, count, random);
}

} // namespace rbno::reduce
