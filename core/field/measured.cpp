#include "rbno/field/measured.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/text_table.hpp"

#include <fmt/format.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkStaticPointLocator.h>

#include <algorithm>
#include <numeric>

namespace rbno::field {
namespace {

/// The columns of the axes and then the value.
std::vector<Index> column_order(const TextTable& table, int dimension) {
  std::vector<Index> order(dimension + 1);
  std::iota(order.begin(), order.end(), 0);
  if (table.header.size() != order.size())
    return order;
  for (int axis = 0; axis < dimension; ++axis) {
    const auto named = std::find_if(order.begin() + axis, order.end(), [&](Index column) {
      const std::string& name = table.header[column];
      return name.substr(0, name.find_first_of(" _[(")) == std::string(1, "xyz"[axis]);
    });
    if (named != order.end())
      std::rotate(order.begin() + axis, named, named + 1);
  }
  return order;
}

/// Points in other units, or of another part, would otherwise give a quiet wrong answer.
void require_overlap(const Points& points, const Points& sites, int dimension,
                     const std::string& key) {
  const Point low = points.colwise().minCoeff();
  const Point high = points.colwise().maxCoeff();
  const Point part_low = sites.colwise().minCoeff();
  const Point part_high = sites.colwise().maxCoeff();
  const Point middle = (part_low + part_high) / 2;
  const double slack = (part_high - part_low).maxCoeff() / 4;
  if ((low - middle).cwiseMax(middle - high).maxCoeff() > slack)
    throw InputError(key,
                     fmt::format("the points, from {} to {}, do not cover the part, from {} to {}",
                                 describe(low, dimension), describe(high, dimension),
                                 describe(part_low, dimension), describe(part_high, dimension)),
                     "Give them in the part's units and coordinates.");
}

} // namespace

Vector read_measured(const std::filesystem::path& path, const Field& field, int dimension,
                     const std::string& key) {
  const TextTable table = read_table(path, key);
  if (table.rows.cols() != dimension + 1)
    throw InputError(key, fmt::format("'{}' has {} columns", path.string(), table.rows.cols()),
                     dimension == 2 ? "Give x, y and the value." : "Give x, y, z and the value.");
  const Matrix rows = table.rows(Eigen::all, column_order(table, dimension));
  Points points = field.sites().row(0).replicate(rows.rows(), 1);
  points.leftCols(dimension) = rows.leftCols(dimension);
  require_overlap(points, field.sites(), dimension, key);

  return rows(nearest_points(points, field.sites()), dimension);
}

std::vector<Index> nearest_points(const Points& points, const Points& targets) {
  const vtkNew<vtkPoints> positions;
  positions->SetDataTypeToDouble();
  for (Index i = 0; i < points.rows(); ++i)
    positions->InsertNextPoint(points.row(i).data());
  const vtkNew<vtkPolyData> cloud;
  cloud->SetPoints(positions);
  const vtkNew<vtkStaticPointLocator> locator;
  locator->SetDataSet(cloud);
  locator->BuildLocator();

  std::vector<Index> nearest(targets.rows());
  for (Index i = 0; i < targets.rows(); ++i)
    nearest[i] = locator->FindClosestPoint(targets.row(i).data());
  return nearest;
}

} // namespace rbno::field
