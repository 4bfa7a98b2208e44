#include "rbno/mesh/planes.hpp"

#include "rbno/base/error.hpp"
#include "rbno/mesh/geometry.hpp"

#include <fmt/format.h>

#include <cmath>

namespace rbno::mesh {

std::map<std::int32_t, Point> plane_normals(const Mesh& mesh, const std::string& boundary,
                                            const std::string& key) {
  constexpr double flat = 2e-3;   // Radians: what coordinates of few digits leave of a plane
  constexpr double corner = 0.18; // The cosine of 80 degrees
  std::set<std::int32_t> left = facets_named(mesh, {boundary}, key);
  std::multimap<std::int32_t, std::int32_t> around;
  for (const std::int32_t facet : left) {
    for (const std::int32_t vertex : facet_vertices(mesh, mesh.facets[facet]))
      around.emplace(vertex, facet);
  }

  std::map<std::int32_t, Point> normals;
  while (!left.empty()) {
    std::vector face{left.extract(left.begin()).value()};
    const Point first = outward_normal(mesh, mesh.facets[face[0]]);
    Point sum = Point::Zero();
    for (std::size_t i = 0; i < face.size(); ++i) {
      const Facet facet = mesh.facets[face[i]];
      sum += facet_measure(mesh, facet) * outward_normal(mesh, facet);
      for (const std::int32_t vertex : facet_vertices(mesh, facet)) {
        for (auto [entry, end] = around.equal_range(vertex); entry != end; ++entry) {
          const Point other = outward_normal(mesh, mesh.facets[entry->second]);
          if (other.dot(first) < corner)
            continue;
          if ((other - first).norm() > flat)
            throw InputError(
                key,
                fmt::format("slip needs a flat face, and '{}' bends at {}", boundary,
                            describe(mesh.points.row(vertex), mesh.dimension)),
                "Name each flat face by itself. Hold a curved one by Dirichlet values, "
                "or cut the part at a plane of symmetry.");
          if (left.erase(entry->second) > 0)
            face.push_back(entry->second);
        }
      }
    }
    for (const std::int32_t facet : face)
      normals[facet] = sum.normalized();
  }
  return normals;
}

} // namespace rbno::mesh
