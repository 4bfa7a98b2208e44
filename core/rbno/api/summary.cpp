#include "rbno/api/access.hpp"
#include "rbno/physics/materials.hpp"
#include "rbno/pipeline/cost.hpp"

#include <Eigen/Geometry>

namespace rbno {
namespace api {
namespace {

/// The size and the place of some facets or cells.
class Extent {
public:
  void add(const Points& corners, double measure) {
    _measure += measure;
    _moment += measure * corners.colwise().mean();
    for (const auto& corner : corners.rowwise())
      _box.extend(corner.transpose());
  }

  [[nodiscard]] Group to_group(const std::string& name, int dimension) const {
    const auto list = [&](const Point& point) {
      return std::vector(point.data(), point.data() + (_box.isEmpty() ? 0 : dimension));
    };
    return {name, _measure, list(_moment / _measure), list(_box.min()), list(_box.max())};
  }

private:
  double _measure = 0;
  Point _moment = Point::Zero();
  Eigen::AlignedBox3d _box;
};

std::vector<Group> boundary_groups(const mesh::Mesh& mesh) {
  std::vector<Group> groups;
  for (const auto& [name, facets] : mesh.boundaries) {
    Extent extent;
    for (const std::int32_t facet : facets)
      extent.add(mesh.points(mesh::facet_vertices(mesh, mesh.facets[facet]), Eigen::all),
                 mesh::facet_measure(mesh, mesh.facets[facet]));
    groups.push_back(extent.to_group(name, mesh.dimension));
  }
  return groups;
}

/// The mesh's regions, the materials, and the field's regions. One of the last takes the place of
/// its namesake.
std::vector<Group> region_groups(const pipeline::Simulation& simulation) {
  const mesh::Mesh& mesh = simulation.mesh();
  std::vector<Group> groups;
  const auto add = [&](const std::string& name, const std::vector<std::int32_t>& cells) {
    Extent extent;
    for (const std::int32_t cell : cells)
      extent.add(mesh.points(mesh.cells.row(cell), Eigen::all), mesh::cell_measure(mesh, cell));
    const auto namesake = std::ranges::find(groups, name, &Group::name);
    (namesake == groups.end() ? groups.emplace_back() : *namesake) =
        extent.to_group(name, mesh.dimension);
  };
  for (const auto& [name, cells] : mesh.regions)
    add(name, cells);
  for (Index i = 0; const project::Material& material : simulation.project().materials) {
    if (!mesh.regions.contains(material.name))
      add(material.name, simulation.problem().materials()->cells_of(i));
    ++i;
  }
  const std::vector<std::int32_t>& owners = simulation.field().owners();
  for (int region = 0; const std::string& name : project::region_names(simulation.project()))
    add(name,
        nonzero_entries(
            (Eigen::ArrayXi::Map(owners.data(), mesh.cell_count()) == region++).cast<double>()));
  return groups;
}

} // namespace
} // namespace api

ProjectSummary Project::summary() const try {
  const pipeline::Simulation& simulation = _state->without_run();
  const mesh::Mesh& mesh = simulation.mesh();
  const pipeline::Cost cost = pipeline::estimate_cost(simulation);
  return {.dimension = mesh.dimension,
          .vertices = mesh.vertex_count(),
          .cells = mesh.cell_count(),
          .unknowns = simulation.problem().space().size(),
          .boundaries = api::boundary_groups(mesh),
          .regions = api::region_groups(simulation),
          .seconds = cost.seconds,
          .memory_bytes = cost.memory_bytes,
          .disk_bytes = cost.disk_bytes,
          .notes = api::notes_of(simulation)};
} catch (...) {
  api::rethrow_as_error();
}

} // namespace rbno
