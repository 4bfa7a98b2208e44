#include "rbno/base/error.hpp"
#include "rbno/mesh/builder.hpp"
#include "rbno/mesh/generate.hpp"
#include "rbno/mesh/gmsh_session.hpp"

#include <fmt/format.h>
#include <gmsh.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace rbno::mesh {
namespace {

constexpr const char* path_key = "geometry.path";

/// The highest dimension that has elements, or 0.
int meshed_dimension() {
  for (int dimension = 3; dimension > 1; --dimension) {
    std::vector<int> types;
    gmsh::model::mesh::getElementTypes(types, dimension);
    if (!types.empty())
      return dimension;
  }
  return 0;
}

/// @return Whether the file had to be meshed
bool open_and_mesh(const project::FileGeometry& file) {
  gmsh::open(file.path.string());
  const int dimension = gmsh::model::getDimension();
  if (dimension < 2 || meshed_dimension() == dimension)
    return false;
  if (file.mesh_size)
    gmsh::option::setNumber("Mesh.MeshSizeMax", *file.mesh_size);
  gmsh::model::mesh::generate(dimension);
  return true;
}

std::vector<int> entities(int dimension) {
  gmsh::vectorpair pairs;
  gmsh::model::getEntities(pairs, dimension);
  std::vector<int> tags;
  std::ranges::transform(pairs, std::back_inserter(tags), [](auto pair) { return pair.second; });
  return tags;
}

bool has_groups(int dimension) {
  gmsh::vectorpair groups;
  gmsh::model::getPhysicalGroups(groups, dimension);
  return !groups.empty();
}

/// The physical groups of an entity, each by its name or else its number.
std::vector<std::string> group_names(int dimension, int entity) {
  std::vector<int> groups;
  gmsh::model::getPhysicalGroupsForEntity(dimension, entity, groups);
  std::vector<std::string> result;
  for (const int group : groups) {
    std::string name;
    gmsh::model::getPhysicalName(dimension, std::abs(group), name);
    result.push_back(name.empty() ? std::to_string(std::abs(group)) : name);
  }
  return result;
}

/// Turns Gmsh's current model into a Mesh.
class ModelReader {
public:
  explicit ModelReader(int dimension) : _dimension(dimension) {
    std::vector<std::size_t> tags;
    std::vector<double> coordinates;
    std::vector<double> parameters;
    gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
    _points = Eigen::Map<const Points>(coordinates.data(), std::ssize(tags), 3);
    for (std::int32_t number = 0; number < std::ssize(tags); ++number)
      _numbers[tags[number]] = number;
  }

  /// @param was_meshed Then, as when Gmsh saves a mesh, physical groups say what is material
  Mesh read(bool was_meshed) {
    MeshBuilder builder(_dimension, _points);
    for (const int entity : entities(_dimension)) {
      const std::vector<std::string> regions = group_names(_dimension, entity);
      if (was_meshed && regions.empty() && has_groups(_dimension)) {
        _notes.insert(fmt::format("{} {} is in no physical group, so it is left out.",
                                  _dimension == 2 ? "Surface" : "Volume", entity));
        continue;
      }
      for_each_simplex(_dimension, entity, [&](Corners cell) { builder.add_cell(cell, regions); });
    }
    for (const int entity : entities(_dimension - 1)) {
      std::vector<std::string> sides = group_names(_dimension - 1, entity);
      if (!has_groups(_dimension - 1))
        sides = {fmt::format("{}{}", _dimension == 2 ? "curve" : "surface", entity)};
      for_each_simplex(_dimension - 1, entity, [&](Corners facet) {
        for (const std::string& side : sides)
          builder.add_facet(facet, side);
      });
    }
    Mesh mesh = builder.build();
    if (mesh.boundaries.empty()) {
      std::vector<std::int32_t>& all = mesh.boundaries["boundary"];
      all.resize(mesh.facets.size());
      std::iota(all.begin(), all.end(), 0);
    }
    mesh.notes.assign(_notes.begin(), _notes.end());
    return mesh;
  }

private:
  using Corners = std::span<const std::int32_t>;

  void for_each_simplex(int dimension, int entity, const std::function<void(Corners)>& visit) {
    std::vector<int> types;
    std::vector<std::vector<std::size_t>> elements;
    std::vector<std::vector<std::size_t>> nodes;
    gmsh::model::mesh::getElements(types, elements, nodes, dimension, entity);
    for (std::size_t kind = 0; kind < types.size(); ++kind) {
      std::vector<std::int32_t> corners(corner_count(types[kind]));
      for (std::size_t element = 0; element < elements[kind].size(); ++element) {
        const std::size_t first = element * (nodes[kind].size() / elements[kind].size());
        for (std::size_t corner = 0; corner < corners.size(); ++corner)
          corners[corner] = _numbers.at(nodes[kind][first + corner]);
        if (std::ssize(corners) == dimension + 1) {
          visit(corners);
        } else {
          if (!diagonal_is_inside(corners))
            std::rotate(corners.begin(), corners.begin() + 1, corners.end());
          visit(std::array{corners[0], corners[1], corners[2]});
          visit(std::array{corners[0], corners[2], corners[3]});
        }
      }
    }
  }

  /// Whether corners 1 and 3 of a quadrilateral lie on opposite sides of its diagonal 0-2.
  [[nodiscard]] bool diagonal_is_inside(Corners quad) const {
    const auto side = [&](int corner) {
      const Point diagonal = _points.row(quad[2]) - _points.row(quad[0]);
      const Point edge = _points.row(quad[corner]) - _points.row(quad[0]);
      return diagonal.x() * edge.y() - diagonal.y() * edge.x();
    };
    return side(1) * side(3) < 0;
  }

  int corner_count(int type) {
    std::string name;
    int dimension = 0;
    int order = 0;
    int nodes = 0;
    int corners = 0;
    std::vector<double> positions;
    gmsh::model::mesh::getElementProperties(type, name, dimension, order, nodes, positions,
                                            corners);
    if (order > 1)
      _notes.insert("The mesh has curved elements; only their corners are used.");
    if (_dimension == 2 && corners == 4)
      _notes.insert("Each quadrilateral of the mesh was split into two triangles.");
    else if (corners != dimension + 1)
      throw InputError(path_key, fmt::format("the mesh has elements of the type '{}'", name),
                       "Mesh the part with tetrahedra only.");
    return corners;
  }

  int _dimension;
  Points _points;
  std::unordered_map<std::size_t, std::int32_t> _numbers;
  std::set<std::string> _notes;
};

} // namespace

Mesh generate(const project::FileGeometry& file) {
  const std::string name = file.path.string();
  if (!std::filesystem::is_regular_file(file.path))
    throw InputError(path_key, fmt::format("there is no file '{}'", name),
                     "Give its path relative to the project file.");
  const GmshSession session;
  bool was_meshed = false;
  const std::string error = session.attempt([&] { was_meshed = open_and_mesh(file); });
  if (!error.empty())
    throw InputError(path_key, fmt::format("Gmsh cannot use '{}' ({})", name, error),
                     "Open the file in Gmsh to find and repair the fault.");
  const int dimension = meshed_dimension();
  if (dimension == 0)
    throw InputError(path_key, fmt::format("'{}' has no surface or volume", name),
                     "If the file has physical groups, put the surface or volume in one too.");
  return ModelReader(dimension).read(was_meshed);
}

} // namespace rbno::mesh
