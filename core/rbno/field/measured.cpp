// Tells the kinds of file apart.

#include "rbno/field/measured.hpp"

#include "rbno/base/text_file.hpp"
#include "rbno/field/column_names.hpp"
#include "rbno/field/esri_grid.hpp"
#include "rbno/field/gslib_file.hpp"
#include "rbno/field/layouts.hpp"
#include "rbno/field/no_data.hpp"
#include "rbno/field/numpy_file.hpp"
#include "rbno/field/other_formats.hpp"
#include "rbno/field/parameter_table.hpp"
#include "rbno/field/placement.hpp"
#include "rbno/field/raster_file.hpp"
#include "rbno/field/vtk_file.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rbno::field {
namespace {

CoefficientSet one_for_each_site(const Vector& values, const Target& target) {
  const char* const site = target.field.location() == Location::cells ? "cell" : "vertex";
  if (std::ranges::any_of(values, is_no_data))
    target.refuse("has a missing value, or one that is not a number",
                  fmt::format("Give one for each {}.", site));
  return {.single = values,
          .notes = {fmt::format("The {} values were read as one for each {}, in the mesh's order.",
                                values.size(), site)}};
}

CoefficientSet interpret_array(const NumpyArray& array, const Target& target) {
  std::vector<Index> shape = array.shape;
  while (shape.size() > 1 && shape.front() == 1)
    shape.erase(shape.begin());
  if (shape.size() == 1 && shape[0] == std::ssize(target.regions))
    return ordered_cases(array.values.transpose(), target);
  if (shape.size() == 1 && shape[0] == target.field.sites().rows())
    return one_for_each_site(array.values, target);
  if (shape.size() == 2)
    return guess_layout(Matrix::Map(array.values.data(), shape[0], shape[1]), target);
  if (shape.size() != 3 || target.dimension != 3)
    target.refuse(
        fmt::format("has the shape ({})", fmt::join(array.shape, ", ")),
        fmt::format("Give a grid of the shape ({0}y, x), or rows of x, y{1} and the value.",
                    target.dimension == 2 ? "" : "z, ", target.dimension == 2 ? "" : ", z"));
  return grid_coefficient(
      array.values,
      {static_cast<int>(shape[2]), static_cast<int>(shape[1]), static_cast<int>(shape[0])}, target);
}

CoefficientSet interpret_text(std::string_view text, const Target& target) {
  if (is_esri_grid(text))
    return read_raster(clean_esri_grid(text, target), target);
  if (std::optional<CoefficientSet> read = parse_gslib(text, target))
    return std::move(*read);
  if (std::optional<CoefficientSet> read = parse_parameter_cases(text, target))
    return std::move(*read);
  Sheet sheet(find_head(text, target), target);
  if (sheet.naming() == Naming::regions)
    return read_named_cases(sheet, target);
  if (sheet.naming() != Naming::numbers && !are_serial(sheet.names()) &&
      std::ranges::max(axis_columns(sheet.names())) >= 0)
    return read_named_points(sheet, target);
  return read_unnamed(sheet, target);
}

} // namespace

CoefficientSet read_coefficients(const Target& target) {
  std::string bytes = read_file(target.path, target.key);
  if (is_numpy(bytes))
    return interpret_array(parse_numpy(bytes, target), target);
  if (is_tiff(bytes))
    return read_raster(std::move(bytes), target);
  if (is_vtk(bytes))
    return with_notes(sample_vtk(bytes, target), target);
  bytes = readable_text(bytes, target);
  return interpret_text(bytes, target);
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
