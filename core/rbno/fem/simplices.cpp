#include "rbno/fem/simplices.hpp"

#include "rbno/mesh/geometry.hpp"

namespace rbno::fem {

Simplices::Simplices(const mesh::Mesh& mesh)
    : points(mesh.points), vertices(mesh.cells), measures(size()), variables(size(), 0) {
  for (Index cell = 0; cell < size(); ++cell)
    measures[cell] = mesh::cell_measure(mesh, cell);
}

Simplices::Simplices(const mesh::Mesh& mesh, std::span<const std::int32_t> cells)
    : points(mesh.points), vertices(std::ssize(cells), mesh.dimension + 1), measures(size()),
      variables(size(), 0) {
  for (Index i = 0; i < size(); ++i) {
    vertices.row(i) = mesh.cells.row(cells[i]);
    measures[i] = mesh::cell_measure(mesh, cells[i]);
  }
}

Simplices::Simplices(const mesh::Mesh& mesh, std::span<const Index> facets, bool with_normals)
    : points(mesh.points), vertices(std::ssize(facets), mesh.dimension), measures(size()),
      variables(size(), with_normals ? 3 : 0) {
  if (with_normals)
    names = {"nx", "ny", "nz"};
  for (Index i = 0; i < size(); ++i) {
    const mesh::Facet facet = mesh.facets[facets[i]];
    std::ranges::copy(mesh::facet_vertices(mesh, facet), vertices.row(i).begin());
    measures[i] = mesh::facet_measure(mesh, facet);
    variables.row(i) = mesh::outward_normal(mesh, facet).head(variables.cols());
  }
}

Point Simplices::centre(Index simplex) const {
  return place(simplex, Point::Constant(1.0 / (dimension() + 1)));
}

Points Simplices::place(Index simplex, const Eigen::Ref<const Points>& reference) const {
  const Point origin = points.row(vertices(simplex, 0));
  Eigen::Matrix3d edges = Eigen::Matrix3d::Zero();
  Point low = origin;
  Point high = origin;
  for (int axis = 0; axis < dimension(); ++axis) {
    const Point corner = points.row(vertices(simplex, axis + 1));
    edges.row(axis) = corner - origin;
    low = low.cwiseMin(corner);
    high = high.cwiseMax(corner);
  }
  Points places(reference.rows(), 3);
  for (Index i = 0; i < places.rows(); ++i)
    places.row(i) = (origin + reference.row(i) * edges).cwiseMax(low).cwiseMin(high);
  return places;
}

} // namespace rbno::fem
