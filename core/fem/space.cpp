#include "rbno/fem/space.hpp"

namespace rbno::fem {
namespace {

/// Takes an element's jet from the reference cell to a cell, in its top left corner.
Eigen::Matrix4d jet_map(const mesh::CellMap& map, int dimension, bool is_flux) {
  Eigen::Matrix4d result = Eigen::Matrix4d::Zero();
  if (is_flux)
    result.topLeftCorner<3, 3>() = map.jacobian;
  else
    result.topLeftCorner<3, 3>() = map.inverse.transpose();
  result(dimension, dimension) = 1;
  return is_flux ? (result / map.determinant).eval() : result;
}

} // namespace

Space::Space(mesh::Mesh mesh, int order, int components)
    : _mesh(std::move(mesh)), _order(order), _layout{_mesh.dimension, components},
      _flux(Element::raviart_thomas(_mesh.dimension, order)),
      _potential(Element::lagrange(_mesh.dimension, order + 1)),
      _potential_dofs(make_dofmap(_mesh, _potential)) {
  std::vector<DofMap> parts(components, make_dofmap(_mesh, _flux));
  parts.insert(parts.end(), components, _potential_dofs);
  _dofs = concatenate(parts);
}

ReferenceTable Space::reference_table(const Points& points) const {
  return {points.rows(), _flux.jets(points), _potential.jets(points)};
}

void Space::tabulate(const mesh::CellMap& map, const ReferenceTable& reference, const Matrix& rows,
                     Matrix& table) const {
  const Index width = _layout.dimension + 1;
  table.setZero(rows.rows() * reference.points, _dofs.cells.cols());
  Index column = 0;
  for (Index function = 0; function < 2 * Index{_layout.components}; ++function) {
    const bool is_flux = function < _layout.components;
    const Matrix& basis = is_flux ? reference.flux : reference.potential;
    const Eigen::Matrix4d push = jet_map(map, _layout.dimension, is_flux);
    for (Index row = 0; row < rows.rows(); ++row) {
      for (Index entry = 0; entry < width; ++entry) {
        const double factor =
            rows.row(row).segment(function * width, width).dot(push.col(entry).head(width));
        if (factor == 0)
          continue;
        for (Index point = 0; point < reference.points; ++point)
          table.row(row * reference.points + point).segment(column, basis.cols()) +=
              factor * basis.row(point * width + entry);
      }
    }
    column += basis.cols();
  }
}

Matrix Space::jets(const Vector& function, Index cell, const ReferenceTable& reference) const {
  Matrix table;
  tabulate(mesh::CellMap(_mesh, cell), reference, Matrix::Identity(_layout.size(), _layout.size()),
           table);
  const Vector values = table.lazyProduct(function(_dofs.cells.row(cell)).eval());
  return values.reshaped(reference.points, _layout.size());
}

} // namespace rbno::fem
