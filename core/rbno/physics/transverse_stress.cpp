#include "rbno/physics/transverse_stress.hpp"

namespace rbno::physics {

TransverseStress::TransverseStress(const Problem& problem)
    : _space(problem.loss().space), _materials(problem.materials()),
      _location(problem.loss().location), _centre(problem.centre()) {
  for (const project::MaterialLaw& law : _materials->laws())
    _laws.push_back({project::Evaluator(law.transverse.value().ratio),
                     project::Evaluator(law.transverse.value().offset)});
}

void TransverseStress::operator()(Index cell, const Points& reference, const MatrixView& samples,
                                  Eigen::Ref<Matrix> traces) {
  const mesh::Mesh& mesh = _space->mesh();
  const MatrixView own = samples.size() > 0 ? samples : MatrixView(_centre);
  const Points points = _materials->length() * mesh::CellMap(mesh, cell).push(reference);
  const Matrix field =
      _location == field::Location::cells
          ? Matrix(own.row(cell).replicate(points.rows(), 1))
          : Matrix(mesh::barycentric(reference, mesh.dimension)
                       .lazyProduct(Matrix(own(mesh.cells.row(cell), Eigen::all))));
  auto& [ratio, offset] = _laws[_materials->owners()[cell]];
  for (Index i = 0; i < traces.cols(); ++i) {
    const Index sample = own.cols() > 1 ? i : 0;
    ratio.set_parameters(own.col(sample).tail(std::ssize(_materials->parameters())));
    offset.set_parameters(own.col(sample).tail(std::ssize(_materials->parameters())));
    for (Index point = 0; point < points.rows(); ++point)
      traces(point, i) = ratio(points.row(point)) * traces(point, i) +
                         field(point, sample) * offset(points.row(point));
  }
}

} // namespace rbno::physics
