#pragma once

#include "rbno/mesh/mesh.hpp"

#include <Eigen/Geometry>

#include <memory>

namespace rbno::ui {

using Box = Eigen::AlignedBox3d;

/// What can be seen of a mesh: its cells in 2D and its boundary in 3D, in that order, each cut into
/// degree^2 triangles. Each has points of its own, so fields may jump between them.
struct Surface {
  int dimension = 2;
  Points points;
  /// Shape (triangles, 3). In 3D they turn anticlockwise when seen from outside.
  IndexMatrix triangles;
  /// For each point, its row among the nodes that the surface was made of. A cut has `weights`.
  std::vector<Index> nodes;
  /// Shape (points, nodes).
  SparseMatrix weights;
  /// For each point, its cell.
  std::vector<Index> cells;

  /// From a row for each node to a row for each point.
  [[nodiscard]] Matrix at_points(const Matrix& values) const;
  [[nodiscard]] Box bounds() const;
  /// Outward, of any length.
  [[nodiscard]] Point normal(Index triangle) const;
};

/// @param nodes The points of a store::FieldSet of that degree
std::shared_ptr<const Surface> make_surface(const mesh::Mesh& mesh, const Points& nodes,
                                            int degree);

/// Of degree 1, with the cells' corners as its nodes.
std::shared_ptr<const Surface> make_surface(const mesh::Mesh& mesh);

} // namespace rbno::ui
