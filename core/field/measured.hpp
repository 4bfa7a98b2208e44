#pragma once

#include "rbno/field/field.hpp"

#include <filesystem>

namespace rbno::field {

/// The coefficient from a table of x, y, z in 3D, and the value: each site takes the nearest
/// point's. A header that names the axes may put the columns in another order.
/// @param key Names the file's role in errors
/// @throws InputError
Vector read_measured(const std::filesystem::path& path, const Field& field, int dimension,
                     const std::string& key);

/// For each target, the number of the point nearest to it.
std::vector<Index> nearest_points(const Points& points, const Points& targets);

} // namespace rbno::field
