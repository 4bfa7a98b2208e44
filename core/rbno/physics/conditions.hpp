#pragma once

#include "rbno/physics/physics.hpp"

namespace rbno::physics {

/// Which boundary condition governs each component on each facet. Where conditions overlap, a
/// Dirichlet one beats slip, and slip beats the rest. Otherwise the later beats the earlier.
///
/// Most conditions fix dofs of the potential or of the flux. A Robin condition, and slip on a face
/// that is not square to an axis, are *weak*: they fix none, and add terms to the loss.
class Conditions {
public:
  /// @param thickness That of a 2D part, over which totals are spread
  /// @throws InputError for an unknown or interior boundary, a wrong number of components, a
  /// condition that governs nothing, slip on a curved face, and a part that is not held
  Conditions(std::vector<project::Boundary> boundaries, const mesh::Mesh& mesh,
             const Physics& physics, const std::optional<project::Expression>& thickness = {});

  /// Each has its `value`, and none is a total. Slip is a Dirichlet condition with zeros here.
  [[nodiscard]] const std::vector<project::Boundary>& boundaries() const { return _boundaries; }

  /// The facets, as indices into Mesh::facets, where one of boundaries() fixes a component's dofs.
  [[nodiscard]] std::vector<Index> facets(Index boundary, int component) const;
  /// Those where it is weak.
  [[nodiscard]] std::vector<Index> weak_facets(Index boundary) const;

  [[nodiscard]] bool is_dirichlet(Index facet, int component) const;
  [[nodiscard]] bool is_weak(Index facet) const { return _weak[facet] >= 0; }
  [[nodiscard]] bool has_weak_facets() const;
  /// The normal of the plane that a facet slips on weakly; null for any other facet.
  [[nodiscard]] const Point* slip_normal(Index facet) const;

  void set_value(Index boundary, int component, project::Expression value) {
    _boundaries[boundary].value[component] = std::move(value);
  }

private:
  void assign(std::int32_t boundary, const mesh::Mesh& mesh);
  void assign_slip(std::int32_t boundary, const mesh::Mesh& mesh);
  void spread_total(Index boundary, const mesh::Mesh& mesh,
                    const std::optional<project::Expression>& thickness);
  void require_held(const mesh::Mesh& mesh, const Physics& physics) const;

  std::vector<project::Boundary> _boundaries;
  /// The index of the governing condition, or -1 for zero flux or a weak one; shape (facets,
  /// components).
  IndexMatrix _governors;
  std::vector<std::int32_t> _weak; ///< The index of each facet's weak condition, or -1
  std::map<Index, Point> _slip_normals;
};

} // namespace rbno::physics
