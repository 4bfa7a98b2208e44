#include "ui/scene/cut.hpp"

#include "rbno/mesh/geometry.hpp"

#include <Eigen/LU>

namespace rbno::ui {
namespace {

using Outline = std::vector<Point>;

/// A row of all the monomials up to the degree, for each point of a cell.
Matrix monomials(const mesh::CellMap& map, const Points& points, int degree) {
  Matrix values(points.rows(), (degree + 1) * (degree + 2) * (degree + 3) / 6);
  for (Index row = 0; row < points.rows(); ++row) {
    const Point at = map.pull(points.row(row));
    Index column = 0;
    for (int i = 0; i <= degree; ++i) {
      for (int j = 0; i + j <= degree; ++j) {
        for (int k = 0; i + j + k <= degree; ++k)
          values(row, column++) = std::pow(at.x(), i) * std::pow(at.y(), j) * std::pow(at.z(), k);
      }
    }
  }
  return values;
}

class Cutter {
public:
  Cutter(const mesh::Mesh& mesh, const Points& nodes, int degree, const Cut& cut)
      : _mesh(mesh), _nodes(nodes), _degree(degree),
        _normal((cut.axis == 1 ? -1.0 : 1.0) * Point::Unit(cut.axis)),
        // Just behind a plane of vertices, the cut meets none of them.
        _offset(_normal[cut.axis] * cut.position - 1e-7 * mesh::extent(mesh)) {}

  void add_section(Index cell) {
    std::array<Outline, 2> sides;
    for (const std::int32_t vertex : _mesh.cells.row(cell))
      sides.at(height(_mesh.points.row(vertex)) > 0 ? 1 : 0).emplace_back(_mesh.points.row(vertex));
    Outline section;
    for (const Point& kept : sides[0]) {
      for (const Point& lost : sides[1])
        section.push_back(crossing(kept, lost));
    }
    if (section.size() == 4)
      std::swap(section[2], section[3]);
    add_outline(cell, section, _normal);
  }

  void add_what_is_kept(mesh::Facet facet) {
    const Points corners = _mesh.points(mesh::facet_vertices(_mesh, facet), Eigen::all);
    Outline kept;
    for (int corner = 0; corner < 3; ++corner) {
      const Point from = corners.row(corner);
      const Point to = corners.row((corner + 1) % 3);
      if (height(from) <= 0)
        kept.push_back(from);
      if ((height(from) <= 0) != (height(to) <= 0))
        kept.push_back(crossing(from, to));
    }
    add_outline(facet.cell, kept, mesh::outward_normal(_mesh, facet));
  }

  [[nodiscard]] std::shared_ptr<const Surface> finish() const {
    if (_cells.empty())
      return nullptr;
    auto surface = std::make_shared<Surface>(
        Surface{.dimension = 3,
                .points = Points::Map(_coordinates.data(), std::ssize(_cells), 3),
                .triangles = IndexMatrix::Map(_corners.data(), std::ssize(_corners) / 3, 3),
                .cells = _cells});
    surface->weights.resize(std::ssize(_cells), _nodes.rows());
    surface->weights.setFromTriplets(_weights.begin(), _weights.end());
    return surface;
  }

private:
  [[nodiscard]] double height(const Point& point) const { return point.dot(_normal) - _offset; }

  [[nodiscard]] Point crossing(const Point& from, const Point& to) const {
    return from + height(from) / (height(from) - height(to)) * (to - from);
  }

  /// A convex polygon within a cell.
  void add_outline(Index cell, const Outline& corners, const Point& outwards) {
    const Index first = std::ssize(_cells);
    for (std::size_t i = 2; i < corners.size(); ++i) {
      std::array<Point, 2> sides{corners[i - 1] - corners[0], corners[i] - corners[0]};
      if (sides[0].cross(sides[1]).dot(outwards) < 0)
        std::swap(sides[0], sides[1]);
      add_lattice(cell, corners[0], sides[0] / _degree, sides[1] / _degree);
    }
    const Index count = std::ssize(_cells) - first;
    if (count == 0)
      return;
    const Index per_cell = _nodes.rows() / _mesh.cell_count();
    const mesh::CellMap map(_mesh, cell);
    const Matrix weights =
        monomials(map, Points::Map(&_coordinates[3 * first], count, 3), _degree) *
        monomials(map, _nodes.middleRows(cell * per_cell, per_cell), _degree).inverse();
    for (Index point = 0; point < count; ++point) {
      for (Index node = 0; node < per_cell; ++node)
        _weights.emplace_back(first + point, cell * per_cell + node, weights(point, node));
    }
  }

  void add_lattice(Index cell, const Point& origin, const Point& along, const Point& across) {
    for (int i = 0; i <= _degree; ++i) {
      const int length = _degree + 1 - i;
      for (int j = 0; j < length; ++j) {
        const auto own = static_cast<std::int32_t>(_cells.size());
        const Point point = origin + i * along + j * across;
        _coordinates.insert(_coordinates.end(), point.begin(), point.end());
        _cells.push_back(cell);
        if (j + 1 < length)
          _corners.insert(_corners.end(), {own, own + length, own + 1});
        if (j + 2 < length)
          _corners.insert(_corners.end(), {own + length, own + length + 1, own + 1});
      }
    }
  }

  const mesh::Mesh& _mesh;
  const Points& _nodes;
  int _degree;
  Point _normal; ///< Towards what is lost
  double _offset;
  std::vector<double> _coordinates;
  std::vector<std::int32_t> _corners;
  std::vector<Index> _cells;
  std::vector<Eigen::Triplet<double, Index>> _weights;
};

} // namespace

std::shared_ptr<const Surface> cut_surface(const mesh::Mesh& mesh, const Points& nodes, int degree,
                                           const Cut& cut) {
  Cutter cutter(mesh, nodes, degree, cut);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    cutter.add_section(cell);
  for (std::size_t facet = 0; !cut.is_slice && facet < mesh.facets.size(); ++facet)
    cutter.add_what_is_kept(mesh.facets[facet]);
  return cutter.finish();
}

} // namespace rbno::ui
