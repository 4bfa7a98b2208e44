#include "rbno/mesh/gmsh_model.hpp"

#include "rbno/base/error.hpp"
#include "rbno/project/project.hpp"

#include <fmt/format.h>
#include <gmsh.h>

#include <algorithm>
#include <unordered_map>

namespace rbno::mesh {
namespace {

bool has_groups(int dimension) {
  gmsh::vectorpair groups;
  gmsh::model::getPhysicalGroups(groups, dimension);
  return !groups.empty();
}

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

class ModelCopier {
public:
  explicit ModelCopier(bool was_meshed) : _model{meshed_dimension()} {
    std::vector<std::size_t> tags;
    std::vector<double> parameters;
    gmsh::model::mesh::getNodes(tags, _model.coordinates, parameters, -1, -1, false, false);
    for (std::int32_t number = 0; number < std::ssize(tags); ++number)
      _numbers[tags[number]] = number;
    _model.bodies = copy_entities(_model.dimension, was_meshed && has_groups(_model.dimension));
    _model.sides = copy_entities(_model.dimension - 1, false);
  }

  [[nodiscard]] GmshModel take() { return std::move(_model); }

private:
  std::vector<Entity> copy_entities(int dimension, bool needs_group) {
    gmsh::vectorpair pairs;
    gmsh::model::getEntities(pairs, dimension);
    std::vector<Entity> entities;
    for (const auto& pair : pairs) {
      const int tag = pair.second;
      // A piece of a partitioned mesh stands for its parent. The seams between pieces are not the
      // user's, though they carry the parent's group numbers.
      int parent_dimension = -1;
      int parent = -1;
      gmsh::model::getParent(dimension, tag, parent_dimension, parent);
      if (parent_dimension > dimension)
        continue;
      Entity entity{parent_dimension == dimension ? parent : tag, group_names(dimension, tag)};
      if (needs_group && entity.groups.empty()) {
        _model.notes.insert(fmt::format("{} {} is in no physical group, so it is left out.",
                                        dimension == 2 ? "Surface" : "Volume", tag));
        continue;
      }
      add_simplices(dimension, tag, entity.corners);
      entities.push_back(std::move(entity));
    }
    return entities;
  }

  void add_simplices(int dimension, int tag, std::vector<std::int32_t>& target) {
    std::vector<int> types;
    std::vector<std::vector<std::size_t>> elements;
    std::vector<std::vector<std::size_t>> nodes;
    gmsh::model::mesh::getElements(types, elements, nodes, dimension, tag);
    for (std::size_t kind = 0; kind < types.size(); ++kind) {
      if (elements[kind].empty())
        continue;
      if (dimension == _model.dimension)
        count_cells(std::ssize(elements[kind]));
      std::vector<std::int32_t> corners(corner_count(types[kind], nodes[kind].front()));
      for (std::size_t element = 0; element < elements[kind].size(); ++element) {
        const std::size_t first = element * (nodes[kind].size() / elements[kind].size());
        for (std::size_t corner = 0; corner < corners.size(); ++corner)
          corners[corner] = _numbers.at(nodes[kind][first + corner]);
        if (std::ssize(corners) == dimension + 1) {
          std::ranges::copy(corners, std::back_inserter(target));
        } else {
          if (!diagonal_is_inside(corners))
            std::rotate(corners.begin(), corners.begin() + 1, corners.end());
          for (const int corner : {0, 1, 2, 0, 2, 3})
            target.push_back(corners[corner]);
        }
      }
    }
  }

  void count_cells(Index more) {
    _cell_count += more;
    if (_cell_count > project::most_cells)
      throw InputError("geometry.path",
                       fmt::format("the mesh has over {} cells", project::most_cells),
                       "Use a coarser mesh and a higher element order.");
  }

  [[nodiscard]] Point point(std::int32_t number) const {
    return Point::Map(&_model.coordinates[std::size_t{3} * number]);
  }

  /// Whether corners 1 and 3 of a quadrilateral lie on opposite sides of its diagonal 0-2.
  [[nodiscard]] bool diagonal_is_inside(const std::vector<std::int32_t>& quad) const {
    const auto side = [&](int corner) {
      const Point diagonal = point(quad[2]) - point(quad[0]);
      const Point edge = point(quad[corner]) - point(quad[0]);
      return diagonal.x() * edge.y() - diagonal.y() * edge.x();
    };
    return side(1) * side(3) < 0;
  }

  /// @param node Of one such element
  int corner_count(int type, std::size_t node) {
    std::string name;
    int dimension = 0;
    int order = 0;
    int nodes = 0;
    int corners = 0;
    std::vector<double> positions;
    gmsh::model::mesh::getElementProperties(type, name, dimension, order, nodes, positions,
                                            corners);
    if (order > 1)
      _model.notes.insert("The mesh has curved elements; only their corners are used.");
    if (_model.dimension == 2 && corners == 4)
      _model.notes.insert("Each quadrilateral of the mesh was split into two triangles.");
    else if (corners != dimension + 1)
      throw InputError("geometry.path",
                       fmt::format("the mesh has elements of the type '{}', such as one at {}",
                                   name, describe(point(_numbers.at(node)), _model.dimension)),
                       "Mesh the part with tetrahedra only.");
    return corners;
  }

  GmshModel _model;
  std::unordered_map<std::size_t, std::int32_t> _numbers;
  Index _cell_count = 0;
};

} // namespace

int meshed_dimension() {
  for (int dimension = 3; dimension > 1; --dimension) {
    std::vector<int> types;
    gmsh::model::mesh::getElementTypes(types, dimension);
    if (!types.empty())
      return dimension;
  }
  return 0;
}

GmshModel copy_model(bool was_meshed) {
  return ModelCopier(was_meshed).take();
}

} // namespace rbno::mesh
