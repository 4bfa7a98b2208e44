#include "ui/scene/surface.hpp"

#include "rbno/mesh/geometry.hpp"

namespace rbno::ui {

Matrix Surface::at_points(const Matrix& values) const {
  return nodes.empty() ? Matrix(weights * values) : Matrix(values(nodes, Eigen::all));
}

Box Surface::bounds() const {
  return {points.colwise().minCoeff().transpose(), points.colwise().maxCoeff().transpose()};
}

Point Surface::normal(Index triangle) const {
  if (dimension == 2)
    return Point::UnitZ();
  const Point first = points.row(triangles(triangle, 0));
  return (points.row(triangles(triangle, 1)) - first)
      .cross(points.row(triangles(triangle, 2)) - first);
}

std::shared_ptr<const Surface> make_surface(const mesh::Mesh& mesh, const Points& nodes,
                                            int degree) {
  const bool is_flat = mesh.dimension == 2;
  const Index faces = is_flat ? mesh.cell_count() : std::ssize(mesh.facets);
  const Index per_cell = nodes.rows() / mesh.cell_count();
  auto surface = std::make_shared<Surface>(Surface{.dimension = mesh.dimension});
  surface->triangles.resize(faces * degree * degree, 3);
  Index triangle = 0;
  IndexMatrix lattice(degree + 1, degree + 1);
  for (Index face = 0; face < faces; ++face) {
    const Index cell = is_flat ? face : mesh.facets[face].cell;
    const int opposite = is_flat ? 3 : mesh.facets[face].local;
    std::array corners{(opposite + 1) % 4, (opposite + 2) % 4, (opposite + 3) % 4};
    const auto vertex = [&](int corner) -> Point {
      return mesh.points.row(mesh.cells(cell, corner));
    };
    if (!is_flat && (vertex(corners[1]) - vertex(corners[0]))
                            .cross(vertex(corners[2]) - vertex(corners[0]))
                            .dot(vertex(opposite) - vertex(corners[0])) > 0)
      std::swap(corners[1], corners[2]);

    // A node's barycentric coordinates, times the degree, are its place on the face's lattice.
    const mesh::CellMap map(mesh, cell);
    for (Index node = cell * per_cell; node < (cell + 1) * per_cell; ++node) {
      Point reference = map.pull(nodes.row(node));
      if (is_flat)
        reference.z() = 0;
      const Eigen::Array4d weights(1 - reference.sum(), reference.x(), reference.y(),
                                   reference.z());
      const Eigen::Array4i place = (degree * weights).round().cast<int>();
      if (place[opposite] != 0)
        continue;
      lattice(place[corners[1]], place[corners[2]]) =
          static_cast<std::int32_t>(surface->nodes.size());
      surface->nodes.push_back(node);
      surface->cells.push_back(cell);
    }
    for (int i = 0; i < degree; ++i) {
      for (int j = 0; i + j < degree; ++j) {
        surface->triangles.row(triangle++) << lattice(i, j), lattice(i + 1, j), lattice(i, j + 1);
        if (i + j + 1 < degree)
          surface->triangles.row(triangle++) << lattice(i + 1, j), lattice(i + 1, j + 1),
              lattice(i, j + 1);
      }
    }
  }
  surface->points = nodes(surface->nodes, Eigen::all);
  return surface;
}

std::shared_ptr<const Surface> make_surface(const mesh::Mesh& mesh) {
  return make_surface(mesh, mesh.points(mesh.cells.reshaped<Eigen::RowMajor>().eval(), Eigen::all),
                      1);
}

} // namespace rbno::ui
