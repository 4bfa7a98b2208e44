// Decides what the numbers of a file stand for.

#include "rbno/field/measured.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/text_file.hpp"
#include "rbno/base/text_table.hpp"
#include "rbno/field/case_table.hpp"
#include "rbno/field/numpy_file.hpp"
#include "rbno/field/vtk_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace rbno::field {
namespace {

Coefficients with_coverage(Transfer transfer, const Target& target) {
  Coefficients result{std::move(transfer.values)};
  const double share =
      static_cast<double>(transfer.uncovered.size()) / static_cast<double>(result.single.size());
  if (share >= 0.01)
    result.notes.push_back(fmt::format(
        "The data does not cover the part. {:.0f}% of it, as at {}, lies far from all the data "
        "and takes the nearest value.",
        100 * share,
        describe(target.field.sites().row(transfer.uncovered.front()), target.dimension)));
  return result;
}

/// The columns of the axes and then the value, or none if these are not points.
std::vector<Index> point_columns(const TextTable& table, const Target& target) {
  const Index columns = table.rows.cols();
  const int dimension = target.dimension;
  std::vector<Index> order(columns);
  std::iota(order.begin(), order.end(), 0);
  int named = 0;
  for (int axis = 0; axis < std::min<Index>(3, columns) && std::ssize(table.header) == columns;
       ++axis) {
    const auto found = std::find_if(order.begin() + axis, order.end(), [&](Index column) {
      return names_axis(table.header[column], axis);
    });
    if (found == order.end() || (axis == dimension && columns == dimension + 1))
      continue;
    std::rotate(order.begin() + axis, found, found + 1);
    ++named;
  }
  if (columns == dimension + 1)
    return order;
  // No coefficient is zero, so such a column is the z of a flat part.
  if (named == 0 && dimension == 2 && columns == 4 && table.rows.rows() > 1 &&
      table.rows.col(2).isZero(0))
    return {0, 1, 3};
  if (named == 0)
    return {};

  std::vector<Index> others(order.begin() + named, order.end());
  if (others.size() > 1)
    std::erase_if(others, [&](Index column) {
      return without_unit(table.header[column]) != "value" &&
             without_unit(table.header[column]) != "coefficient";
    });
  if (named < dimension || others.size() != 1)
    target.refuse(fmt::format("has the columns {}", fmt::join(table.header, ", ")),
                  fmt::format("Give {} and one column of values, or name that one 'value'.",
                              dimension == 2 ? "x, y" : "x, y, z"));
  order.resize(dimension);
  order.push_back(others.front());
  return order;
}

Coefficients grid_coefficient(const Vector& values, const Eigen::Array3i& counts,
                              const Target& target) {
  Coefficients result = with_coverage(from_grid(values, counts, target), target);
  result.notes.push_back(fmt::format(
      "The values were read as a grid of {} over the part's bounding box, with the first row at "
      "the lowest y.",
      fmt::join(counts.data(), counts.data() + target.dimension, " × ")));
  return result;
}

Coefficients unnamed_cases(Matrix rows) {
  Coefficients result{.cases = std::move(rows)};
  for (Index row = 1; row <= result.cases.rows(); ++row)
    result.labels.push_back(std::to_string(row));
  result.notes.emplace_back("Each row was read as a case, with its values in the order of "
                            "field.regions.");
  return result;
}

Coefficients interpret_table(const TextTable& table, const Target& target) {
  const Matrix& rows = table.rows;
  if (const std::vector<Index> order = point_columns(table, target); !order.empty()) {
    Points points = Points::Zero(rows.rows(), 3);
    for (int axis = 0; axis < target.dimension; ++axis)
      points.col(axis) = rows.col(order[axis]);
    return with_coverage(from_points(std::move(points), rows.col(order.back()), target), target);
  }
  const bool may_be_grid = target.dimension == 2 && rows.rows() > 1 && rows.cols() > 1;
  if (rows.cols() == std::ssize(target.regions)) {
    if (may_be_grid && rows.rows() == rows.cols() && rows.cols() > 3)
      target.refuse(
          fmt::format("may be a square grid, or {} cases of as many regions", rows.rows()),
          "For cases, put the regions' names above the columns of a CSV file. For a "
          "grid, give x, y and the value, or another number of columns.");
    return unnamed_cases(rows);
  }
  if (!may_be_grid)
    target.refuse(fmt::format("has {} columns", rows.cols()),
                  fmt::format("Give {} and the value{}.",
                              target.dimension == 2 ? "x, y" : "x, y, z",
                              target.regions.empty() ? "" : ", or a column for each region"));
  return grid_coefficient(rows.reshaped<Eigen::RowMajor>(),
                          {static_cast<int>(rows.cols()), static_cast<int>(rows.rows()), 1},
                          target);
}

Coefficients interpret_array(const NumpyArray& array, const Target& target) {
  std::vector<Index> shape = array.shape;
  while (shape.size() > 1 && shape.front() == 1)
    shape.erase(shape.begin());
  if (shape.size() == 1 && shape[0] == std::ssize(target.regions))
    return unnamed_cases(array.values.transpose());
  if (shape.size() == 1 && shape[0] == target.field.sites().rows())
    return {array.values};
  if (shape.size() == 2)
    return interpret_table({.rows = Matrix::Map(array.values.data(), shape[0], shape[1])}, target);
  if (shape.size() != 3 || target.dimension != 3)
    target.refuse(
        fmt::format("has the shape ({})", fmt::join(array.shape, ", ")),
        fmt::format("Give a grid of the shape ({0}y, x), or rows of x, y{1} and the value.",
                    target.dimension == 2 ? "" : "z, ", target.dimension == 2 ? "" : ", z"));
  return grid_coefficient(
      array.values,
      {static_cast<int>(shape[2]), static_cast<int>(shape[1]), static_cast<int>(shape[0])}, target);
}

} // namespace

Coefficients read_coefficients(const Target& target) {
  const std::string bytes = read_file(target.path, target.key);
  if (is_numpy(bytes))
    return interpret_array(parse_numpy(bytes, target), target);
  if (is_vtk(bytes))
    return with_coverage(sample_vtk(bytes, target), target);
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("# vtk DataFile"))
    target.refuse("is a workbook, an archive or a legacy VTK file",
                  "Save the data as .csv, .npy, .vtu or .vti.");
  const std::string text = decode_text(bytes, target.path, target.key);
  if (std::optional<Coefficients> cases = parse_cases(text, target))
    return std::move(*cases);
  return interpret_table(parse_table(text, target.path, target.key), target);
}

Vector read_measured(const std::filesystem::path& path, const Field& field, int dimension,
                     const std::string& key) {
  return read_coefficients({.field = field,
                            .dimension = dimension,
                            .low = field.sites().colwise().minCoeff(),
                            .high = field.sites().colwise().maxCoeff(),
                            .path = path,
                            .key = key})
      .at(field, 0);
}

} // namespace rbno::field
