#pragma once

#include "rbno/mesh/mesh.hpp"

namespace rbno::mesh {

/// Names what has no name of the boundary. It is parted wherever it bends by over 30 degrees, into
/// `edge1`, `edge2`, ... or `face1`, ..., in the order of their bounding boxes. If nothing had a
/// name, the whole of it is also `boundary`.
void name_the_rest(Mesh& mesh);

} // namespace rbno::mesh
