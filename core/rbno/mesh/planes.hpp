#pragma once

#include "rbno/mesh/mesh.hpp"

namespace rbno::mesh {

/// For each facet of a named boundary, the outward normal of the flat face that it lies in. The
/// boundary may have several faces, if they lie apart or meet at about a right angle or less.
/// @throws InputError naming `key`, for an unknown name, and if the boundary is curved
std::map<std::int32_t, Point> plane_normals(const Mesh& mesh, const std::string& boundary,
                                            const std::string& key);

} // namespace rbno::mesh
