// Gmsh runs any file that it does not recognise as a script, and with it any FILE.opt beside it.
// So every file is opened in an isolated process, which sends back plain data.

#include "rbno/base/error.hpp"
#include "rbno/base/isolated.hpp"
#include "rbno/base/text_file.hpp"
#include "rbno/mesh/builder.hpp"
#include "rbno/mesh/contact.hpp"
#include "rbno/mesh/generate.hpp"
#include "rbno/mesh/gmsh_model.hpp"
#include "rbno/mesh/gmsh_session.hpp"
#include "rbno/mesh/patches.hpp"

#include <fmt/format.h>
#include <gmsh.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <numeric>

namespace rbno::mesh {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Entity, tag, groups, corners)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(GmshModel, dimension, coordinates, bodies, sides, notes)

namespace {

constexpr const char* path_key = "geometry.path";
constexpr double seconds_to_open = 20;
constexpr double seconds_per_byte = 5e-6;
constexpr double seconds_to_mesh = 180;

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

GmshModel open_and_mesh(const project::FileGeometry& file, const GmshSession& session) {
  const std::string name = file.path.string();
  const auto attempt = [&](const std::function<void()>& calls) {
    if (const std::string error = session.attempt(calls); !error.empty())
      throw InputError(path_key, fmt::format("Gmsh cannot use '{}' ({})", name, error),
                       "Open the file in Gmsh to find and repair the fault.");
  };
  attempt([&] { gmsh::open(name); });
  attempt([&] { sew_loose_faces(file.path); });
  allow_seconds(file.time_limit.value_or(seconds_to_mesh));
  const int dimension = gmsh::model::getDimension();
  const bool needs_mesh = dimension >= 2 && meshed_dimension() != dimension;
  if (needs_mesh && file.mesh_size) {
    require_sensible(*file.mesh_size, dimension);
    gmsh::option::setNumber("Mesh.MeshSizeMax", *file.mesh_size);
  }
  if (needs_mesh)
    attempt([&] { gmsh::model::mesh::generate(dimension); });
  if (meshed_dimension() == 0)
    throw InputError(path_key, fmt::format("'{}' has no surface or volume", name),
                     "If the file has physical groups, put the surface or volume in one too.");
  return copy_model(needs_mesh);
}

InputError explain_casualty(Casualty::Cause cause, const std::string& name) {
  const auto error = [&](std::string_view fault, std::string_view remedy) {
    return InputError(path_key, fmt::format("'{}' {}", name, fault), remedy);
  };
  switch (cause) {
  case Casualty::Cause::command:
    return error("tried to run another program, which no part may do",
                 "Remove its SystemCall or the like. If it is compressed, unpack it first.");
  case Casualty::Cause::exit:
    return error("told Gmsh to exit", "Remove its Exit command.");
  case Casualty::Cause::time:
    return error("took too long to read or to mesh",
                 "Look for an endless loop or a tiny element size, or give it more seconds with "
                 "geometry.time_limit.");
  case Casualty::Cause::memory:
    return error("took over half of the machine's memory",
                 "Look for an endless loop or a tiny element size.");
  case Casualty::Cause::crash:
    break;
  }
  return error("made Gmsh crash", "Export it again, or open it in Gmsh to find the fault.");
}

GmshModel load_model(const project::FileGeometry& file, const Heartbeat& heartbeat) {
  const auto bytes = static_cast<double>(std::filesystem::file_size(file.path));
  const GmshSession session;
  try {
    return nlohmann::json::from_cbor(run_isolated(
        [&] {
          std::string encoded;
          nlohmann::json::to_cbor(nlohmann::json(open_and_mesh(file, session)), encoded);
          return encoded;
        },
        file.time_limit.value_or(seconds_to_open + seconds_per_byte * bytes), heartbeat));
  } catch (const Casualty& casualty) {
    throw explain_casualty(casualty.cause(), file.path.string());
  }
}

template <typename Visit>
void for_each_simplex(const Entity& entity, std::size_t size, Index points, const Visit& visit) {
  if (std::ranges::any_of(entity.corners,
                          [&](Index point) { return point < 0 || point >= points; }))
    throw InputError(path_key, "an element has a node that is not in the file", "Export it again.");
  for (std::size_t first = 0; first + size <= entity.corners.size(); first += size)
    visit(std::span(entity.corners).subspan(first, size));
}

Mesh build_mesh(GmshModel model) {
  const int dimension = std::clamp(model.dimension, 2, 3);
  const Index points = std::ssize(model.coordinates) / 3;
  MeshBuilder builder(dimension, Points::Map(model.coordinates.data(), points, 3));
  for (Entity& body : model.bodies) {
    std::ranges::transform(body.groups, body.groups.begin(), decode_name);
    for_each_simplex(body, dimension + 1, points,
                     [&](auto cell) { builder.add_cell(cell, body.groups); });
  }
  std::set<std::string> groups;
  for (Entity& side : model.sides) {
    std::ranges::transform(side.groups, side.groups.begin(), decode_name);
    groups.insert(side.groups.begin(), side.groups.end());
  }
  for (Entity& side : model.sides) {
    const std::string own = fmt::format("{}{}", dimension == 2 ? "curve" : "surface", side.tag);
    if (side.groups.empty() && !groups.contains(own))
      side.groups = {own};
    for_each_simplex(side, dimension, points, [&](auto facet) {
      for (const std::string& group : side.groups)
        builder.add_facet(facet, group);
    });
  }
  Mesh mesh = builder.build();
  mesh.notes.assign(model.notes.begin(), model.notes.end());
  return mesh;
}

} // namespace

Mesh generate(const project::FileGeometry& file, const Heartbeat& heartbeat) {
  if (!std::filesystem::is_regular_file(file.path))
    throw InputError(path_key, fmt::format("there is no file '{}'", file.path.string()),
                     "Give its path relative to the project file.");
  Mesh mesh = build_mesh(load_model(file, heartbeat));
  name_the_rest(mesh);
  if (const std::optional<Point> contact = find_contact(mesh))
    mesh.notes.push_back(fmt::format("Parts touch at {} and share no nodes, so nothing passes "
                                     "between them. {}",
                                     describe(*contact, mesh.dimension), how_to_join));
  return mesh;
}

} // namespace rbno::mesh
