#include "rbno/reduce/torch/table_points.hpp"

#include <map>

namespace rbno::reduce {
namespace {

/// Cells or facets that share their value of the field and their varying stiffness.
struct TableRegion {
  const TensorBasis* integral = nullptr;
  std::vector<Index> entities;
};

/// By the field's value, the stiffness, and the number of the integral. The first two may be -1.
using TableRegions = std::map<std::array<std::int32_t, 3>, TableRegion>;

TableRegions find_regions(const TableSource& source) {
  TableRegions regions;
  for (std::int32_t number = 0; const TensorBasis& integral : source.integrals) {
    for (const Index entity : integral.entities()) {
      const std::int32_t owner = number == 0 ? source.field.owners()[entity] : -1;
      TableRegion& region = regions[{owner, source.varying_stiffness(integral, entity), number}];
      region.integral = &integral;
      region.entities.push_back(entity);
    }
    ++number;
  }
  return regions;
}

} // namespace

bool tabulate_regions(TableSource& source, Index pool, ResidualTable& table, Matrix& fixed) {
  if (source.field.location() != field::Location::cells)
    return false;
  const TableRegions regions = find_regions(source);
  Index points = 0;
  for (const auto& [key, region] : regions) {
    if (key[1] >= 0 && source.loss.materials->stiffnesses()[key[1]].modulus.depends_on_position())
      return false;
    points += key[0] < 0 && key[1] < 0 ? 0 : std::ssize(source.channels_of(key[1]));
  }
  // A region takes 2 (r + 1) rows, and a point of the pool at least 2.
  const Index side = source.size + 1;
  if (points * side > pool)
    return false;

  // Changing coordinates first puts the loads' columns on the scale of the others.
  Matrix change = Matrix::Zero(2 * side, 2 * side);
  change.topLeftCorner(side, side) = source.change;
  change.bottomRightCorner(side, side) = source.change;
  // A table has a point even if only loads vary.
  allocate_points(table, std::max<Index>(points, 1), 2 * side, 1);
  Index point = 0;
  for (const auto& [key, region] : regions) {
    const auto [owner, stiffness, number] = key;
    if (owner < 0 && stiffness < 0) {
      fixed += source.gram(*region.integral, region.entities, Terms::weighted);
      continue;
    }
    for (const Matrix& channel : source.channels_of(stiffness)) {
      const Matrix root =
          gram_root(change.transpose() *
                    source.gram(*region.integral, region.entities, Terms::split, channel) * change);
      const auto rows = Eigen::seqN(point, root.rows(), table.points());
      table.flux(rows, Eigen::all) = root.leftCols(side).cast<float>();
      table.potential(rows, Eigen::all) = root.rightCols(side).cast<float>();
      table.owners(point, 0) = owner;
      table.shares(point, 0) = owner < 0 ? 1 : 1 / source.centre(region.entities.front(), 0);
      if (stiffness >= 0)
        table.places.row(point) =
            make_place(stiffness, source.loss.materials->centres(stiffness).row(0), channel);
      ++point;
    }
  }
  source.task.advance(source.loss.entities());
  return true;
}

} // namespace rbno::reduce
