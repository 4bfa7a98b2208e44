#pragma once

#include "rbno/mesh/mesh.hpp"

#include <span>

namespace rbno::fem {

/// Cells or facets of a mesh as the domain of a formula. The mesh must outlive them.
struct Simplices {
  /// All cells.
  explicit Simplices(const mesh::Mesh& mesh);
  /// Some cells.
  Simplices(const mesh::Mesh& mesh, std::span<const std::int32_t> cells);
  /// Some of Mesh::facets, with their normals as the variables nx, ny and nz if those are wanted.
  Simplices(const mesh::Mesh& mesh, std::span<const Index> facets, bool with_normals);

  [[nodiscard]] Index size() const { return vertices.rows(); }
  [[nodiscard]] int dimension() const { return static_cast<int>(vertices.cols()) - 1; }
  [[nodiscard]] Point centre(Index simplex) const;
  /// Maps reference points into a simplex. They are clamped to its bounding box, since round-off
  /// could take them to where a formula such as sqrt(1 - y) has no value.
  [[nodiscard]] Points place(Index simplex, const Eigen::Ref<const Points>& reference) const;

  const Points& points;
  IndexMatrix vertices; ///< Shape (simplices, dimension + 1): rows of `points`
  Vector measures;
  std::vector<std::string> names; ///< The formula's variables beside x, y and z
  Matrix variables;               ///< Their values; shape (simplices, names)
};

} // namespace rbno::fem
