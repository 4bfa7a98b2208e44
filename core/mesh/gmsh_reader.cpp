#include "rbno/mesh/gmsh_reader.hpp"

#include "rbno/base/confined.hpp"
#include "rbno/base/error.hpp"
#include "rbno/mesh/gmsh_session.hpp"
#include "rbno/project/project.hpp"

#include <fmt/format.h>
#include <gmsh.h>

#include <filesystem>

namespace rbno::mesh {
namespace {

std::pair<Point, Point> model_box() {
  Point low;
  Point high;
  gmsh::model::getBoundingBox(-1, -1, low.x(), low.y(), low.z(), high.x(), high.y(), high.z());
  return {low, high};
}

/// IGES files, and some others from CAD, hold a solid as its loose faces.
void sew_loose_faces(const std::filesystem::path& path) {
  const std::set<std::string> cad{".brep", ".iges", ".igs", ".step", ".stp"};
  if (!cad.contains(lower_case(path.extension().string())) || gmsh::model::getDimension() != 2)
    return;
  const auto [low, high] = model_box();
  const double gap = 1e-5 * (high - low).norm();
  if (high.z() - low.z() <= gap)
    return;
  gmsh::vectorpair solids;
  gmsh::model::occ::healShapes(solids, {}, gap, /*fixDegenerated=*/false, /*fixSmallEdges=*/false,
                               /*fixSmallFaces=*/false, /*sewFaces=*/true, /*makeSolids=*/true);
  gmsh::model::occ::synchronize();
}

/// Meets a size in the wrong units at once. A part may fill little of its box, hence the margin.
void require_sensible(double size, int dimension) {
  const auto [low, high] = model_box();
  const Point counts = (high - low) / size;
  const double boxes = counts.x() * counts.y() * (dimension == 2 ? 1 : counts.z());
  if (boxes > (dimension == 2 ? 10.0 : 1000.0) * project::most_cells)
    throw InputError("geometry.mesh_size",
                     fmt::format("a size of {} would give over {} cells in a part from {} to {}",
                                 size, project::most_cells, describe(low, dimension),
                                 describe(high, dimension)),
                     "Give a larger size, in the units of the part.");
}

GmshModel open_and_mesh(const GmshRequest& file) {
  constexpr const char* key = "geometry.path";
  const GmshSession session;
  const std::string& name = file.path;
  const auto attempt = [&](const std::function<void()>& calls) {
    if (const std::string error = session.attempt(calls); !error.empty())
      throw InputError(key, fmt::format("Gmsh cannot use '{}' ({})", name, error),
                       "Open the file in Gmsh to find and repair the fault.");
  };
  attempt([&] { gmsh::open(name); });
  attempt([&] { sew_loose_faces(file.path); });
  allow_seconds(file.seconds_to_mesh);
  const int dimension = gmsh::model::getDimension();
  const bool needs_mesh = dimension >= 2 && meshed_dimension() != dimension;
  if (needs_mesh && file.mesh_size > 0) {
    require_sensible(file.mesh_size, dimension);
    gmsh::option::setNumber("Mesh.MeshSizeMax", file.mesh_size);
  }
  if (needs_mesh)
    attempt([&] { gmsh::model::mesh::generate(dimension); });
  if (meshed_dimension() == 0)
    throw InputError(key, fmt::format("'{}' has no surface or volume", name),
                     "If the file has physical groups, put the surface or volume in one too.");
  return copy_model(needs_mesh);
}

} // namespace

std::string read_with_gmsh(std::string_view request) {
  std::string model;
  nlohmann::json::to_cbor(open_and_mesh(nlohmann::json::from_cbor(request)), model);
  return model;
}

} // namespace rbno::mesh
