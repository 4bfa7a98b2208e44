#pragma once

#include "rbno/physics/problem.hpp"

namespace rbno::analysis {

/// The corners, and in 3D the edges, where the exact flux is infinite: sharp inner corners, the
/// edges of supports, jumps of the fixed values, and corners between materials. A value there grows
/// with every refinement.
class Singularities {
public:
  /// The problem must outlive it.
  Singularities(const physics::Problem& problem, const field::Field& field);

  /// What is at a point, such as "a sharp inner corner"; empty unless it is singular.
  [[nodiscard]] std::string_view at(const mesh::CellPoint& point, const Vector& coefficient) const;

private:
  [[nodiscard]] std::string_view at_vertex(std::int32_t vertex, const Vector& coefficient) const;

  const physics::Problem& _problem;
  const mesh::Mesh& _mesh;
  std::vector<std::string_view> _causes; ///< For each vertex, those that no coefficient changes
  /// The interfaces at each vertex that is a corner between materials, if those do differ.
  std::multimap<std::int32_t, mesh::Facet> _interfaces;
};

} // namespace rbno::analysis
