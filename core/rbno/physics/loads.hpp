#pragma once

// All that drives a problem, as a list of formulas with the place where each acts.

#include "rbno/physics/materials.hpp"

namespace rbno::physics {

/// One formula of a source, a stress-free strain or a boundary's data, in the user's units.
struct Load {
  project::Expression formula;
  /// Within the part: the entries of the jet that it is added to, and its cells.
  std::vector<int> entries;
  std::vector<std::int32_t> cells;
  /// On the boundary: its condition, else -1, and the component.
  Index boundary = -1;
  int component = 0;
};

/// f2 adds to the divergence, and -f1 to the flux. Formulas that are 0 are left out, here and
/// below.
std::vector<Load> sources_of(const Physics& physics, const mesh::Mesh& mesh);

/// Those, the materials' sources and strains, the point sources, and the data of every condition.
/// @throws InputError
std::vector<Load> list_loads(const project::Project& project, const mesh::Mesh& mesh,
                             const Physics& physics, const Conditions& conditions,
                             const Materials* materials, int order);

/// The facets of a load on the boundary, as indices into Mesh::facets.
std::vector<Index> facets_of(const Load& load, const Conditions& conditions);

/// Its own, or else a hundredth of the part's size.
double radius_of(const project::PointSource& source, const mesh::Mesh& mesh);

} // namespace rbno::physics
