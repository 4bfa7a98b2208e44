#pragma once

// From values elsewhere to values at a field's sites.

#include "rbno/field/field.hpp"

#include <filesystem>
#include <optional>

namespace rbno::field {

/// What measured data is wanted for, and where it comes from.
struct Target {
  const Field& field;
  int dimension;
  Point low; ///< The corners of the part's bounding box
  Point high;
  std::vector<std::string> regions; ///< Of a piecewise field, in its order
  std::filesystem::path path;
  std::string key; ///< Names the file's role in errors
  /// The part's unit of length, if the project states one. Coordinates with a unit are converted.
  std::optional<double> metres_per_unit;
  project::Parameters parameters; ///< Those that a table of cases may have columns for

  /// @param fault Goes on from the file's name
  /// @throws InputError
  [[noreturn]] void refuse(std::string_view fault, std::string_view remedy) const;
};

/// A value for each site.
struct Transfer {
  Vector values;
  std::vector<Index> uncovered;   ///< The sites that lie far from all the data, ascending
  std::vector<std::string> notes; ///< On missing values, and on where the data lies
};

/// Each site takes the nearest point's value. Points without a finite value, or with a mark for no
/// data such as -9999, are left out.
/// @throws InputError if the points lie elsewhere than the part
Transfer from_points(Points points, const Vector& values, const Target& target);

/// A grid over the bounding box, with x running fastest. Its values are at the grid's nodes for a
/// field on vertices, and fill its pixels for a field on cells.
/// @param counts Along x, y and z
Transfer from_grid(const Vector& values, const Eigen::Array3i& counts, const Target& target);

/// For each target, the number of the point nearest to it.
std::vector<Index> nearest_points(const Points& points, const Points& targets);

} // namespace rbno::field
