#include "rbno/analysis/reduced_quantities.hpp"

#include "rbno/learn/trained_network.hpp"

namespace rbno::analysis {

ReducedQuantities::ReducedQuantities(std::span<const Quantity> quantities, const MatrixView& basis)
    : _quantities(quantities), _basis(basis), _first_dof(basis.rows()) {
  for (const Quantity& quantity : quantities) {
    if (quantity.map() != nullptr) {
      _maps.push_back(quantity.map()->in_basis(basis));
      continue;
    }
    _maps.emplace_back();
    const auto [first, end] = quantity.dof_range();
    _first_dof = std::min(_first_dof, first);
    _end_dof = std::max(_end_dof, end);
  }
}

Matrix ReducedQuantities::gather(const Matrix& reduced, const Matrix& samples,
                                 const std::function<Matrix(const Quantity&)>& without_map) const {
  Matrix values(reduced.rows(), total_size(_quantities));
  for (Index i = 0, first = 0; const Quantity& quantity : _quantities) {
    const Matrix& map = _maps[i++];
    values.middleCols(first, quantity.size()) =
        map.size() > 0 ? quantity.finish(learn::apply_affine(reduced, map), samples)
                       : without_map(quantity);
    first += quantity.size();
  }
  return values;
}

bool ReducedQuantities::needs_samples() const {
  return std::ranges::any_of(_quantities, &Quantity::needs_samples);
}

Matrix ReducedQuantities::operator()(const Matrix& reduced, const Matrix& samples) const {
  Matrix functions;
  if (const Index count = _end_dof - _first_dof; count > 0) {
    functions.setZero(_basis.rows(), reduced.rows());
    functions.middleRows(_first_dof, count).noalias() =
        _basis.middleRows(_first_dof, count) * reduced.transpose();
  }
  return gather(reduced, samples,
                [&](const Quantity& quantity) { return quantity(functions, samples); });
}

Vector ReducedQuantities::roughly(const Matrix& reduced, const Matrix& vertex_readings,
                                  const Matrix& sample) const {
  const auto rough = [&](const Quantity& quantity) -> Matrix {
    return Matrix::Constant(1, 1, quantity.from_vertices(vertex_readings));
  };
  return gather(reduced, sample, rough).transpose();
}

} // namespace rbno::analysis
