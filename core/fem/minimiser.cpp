#include "rbno/fem/minimiser.hpp"

#include <algorithm>
#include <stdexcept>

namespace rbno::fem {
namespace {

/// Visits the lower triangle of a cell's shared dofs, column by column, with the place of each
/// entry in the sparse lower triangle. The column is -1 where either dof is fixed.
template <typename Row, typename Visit>
void for_each_pair(const Row& unknowns, const Visit& visit) {
  for (Index j = 0; j < unknowns.size(); ++j) {
    for (Index i = j; i < unknowns.size(); ++i)
      visit(std::max(unknowns[i], unknowns[j]), std::min(unknowns[i], unknowns[j]));
  }
}

/// Eliminates the first `count` unknowns of a lower triangle, leaving the multipliers in their
/// columns and the Schur complement in the rest.
void eliminate(Eigen::MatrixXd& form, Index count) {
  const Index size = form.rows();
  for (Index k = 0; k < count; ++k) {
    const double inverse_pivot = 1 / form(k, k);
    for (Index j = k + 1; j < size; ++j)
      form.col(j).tail(size - j) -= form(j, k) * inverse_pivot * form.col(k).tail(size - j);
    form.col(k) *= inverse_pivot;
  }
}

} // namespace

Minimiser::Minimiser(const DofMap& dofs, const std::vector<bool>& fixed, Ordering ordering)
    : _size(dofs.size), _interior(std::ssize(dofs.interior)),
      _order(dofs.interior.begin(), dofs.interior.end()) {
  for (Index column = 0; column < dofs.cells.cols(); ++column) {
    if (std::ranges::find(dofs.interior, column) == dofs.interior.end())
      _order.push_back(column);
  }
  _dofs = dofs.cells(Eigen::all, _order);
  _order.push_back(dofs.cells.cols());

  std::vector<std::int32_t> numbers(_size, -1);
  std::int32_t count = 0;
  _unknowns = _dofs.rightCols(_dofs.cols() - _interior);
  for (std::int32_t& entry : _unknowns.reshaped<Eigen::RowMajor>()) {
    if (!fixed[entry] && numbers[entry] < 0)
      numbers[entry] = count++;
    entry = numbers[entry];
  }
  make_pattern(count);
  if (count > 0)
    _analysis.emplace(_pattern, ordering);
}

void Minimiser::make_pattern(Index unknowns) {
  std::vector<Eigen::Triplet<double>> entries;
  for (const auto& cell : _unknowns.rowwise()) {
    for_each_pair(cell, [&](std::int32_t row, std::int32_t column) {
      if (column >= 0)
        entries.emplace_back(row, column, 0);
    });
  }
  _pattern.resize(unknowns, unknowns);
  _pattern.setFromTriplets(entries.begin(), entries.end());

  _slots.resize(_unknowns.rows(), _unknowns.cols() * (_unknowns.cols() + 1) / 2);
  Index slot = 0;
  for (const auto& cell : _unknowns.rowwise()) {
    for_each_pair(cell, [&](std::int32_t row, std::int32_t column) {
      _slots(slot++) =
          column < 0
              ? -1
              : static_cast<std::int32_t>(&_pattern.coeffRef(row, column) - _pattern.valuePtr());
    });
  }
}

std::unique_ptr<Minimiser::Workspace> Minimiser::borrow_workspace() const {
  const std::scoped_lock lock(_mutex);
  if (_idle.empty())
    return std::make_unique<Workspace>(Workspace{
        _pattern, _analysis, Eigen::MatrixXd(_dofs.cols() + 1, _dofs.rows() * _interior)});
  std::unique_ptr<Workspace> work = std::move(_idle.back());
  _idle.pop_back();
  return work;
}

Vector Minimiser::assemble(const CellForm& cell_form, Workspace& work) const {
  const Index size = _dofs.cols();
  Vector right = Vector::Zero(_pattern.rows());
  auto values = work.matrix.coeffs();
  values.setZero();
  Matrix given(size + 1, size + 1);
  Eigen::MatrixXd form = Eigen::MatrixXd::Zero(size + 1, size + 1);
  for (Index cell = 0; cell < _dofs.rows(); ++cell) {
    cell_form(cell, given);
    for (Index j = 0; j <= size; ++j) {
      for (Index i = j; i <= size; ++i)
        form(i, j) = given(std::max(_order[i], _order[j]), std::min(_order[i], _order[j]));
    }
    eliminate(form, _interior);
    work.multipliers.middleCols(cell * _interior, _interior) = form.leftCols(_interior);

    const std::int32_t* slot = &_slots(cell, 0);
    for (Index j = _interior; j < size; ++j) {
      for (Index i = j; i < size; ++i, ++slot) {
        if (*slot >= 0)
          values[*slot] += form(i, j);
      }
      if (const std::int32_t row = _unknowns(cell, j - _interior); row >= 0)
        right[row] -= form(size, j);
    }
  }
  return right;
}

Vector Minimiser::expand(const Vector& unknowns, const Workspace& work) const {
  const Index size = _dofs.cols();
  Vector solution(_size);
  Vector local = Vector::Ones(size + 1);
  for (Index cell = 0; cell < _dofs.rows(); ++cell) {
    for (Index j = size - 1; j >= 0; --j) {
      if (j < _interior)
        local[j] =
            -work.multipliers.col(cell * _interior + j).tail(size - j).dot(local.tail(size - j));
      else if (const std::int32_t row = _unknowns(cell, j - _interior); row >= 0)
        local[j] = unknowns[row];
      else
        local[j] = 0;
      solution[_dofs(cell, j)] = local[j];
    }
  }
  return solution;
}

Vector Minimiser::solve(const CellForm& cell_form) const {
  std::unique_ptr<Workspace> work = borrow_workspace();
  Vector unknowns = assemble(cell_form, *work);
  if (work->cholesky && !work->cholesky->solve(work->matrix, unknowns))
    throw std::runtime_error(
        "the finite element system is singular in floating point. For a coefficient of high "
        "contrast, set physics.weighting to energy. If scales are set, leave them out.");
  Vector solution = expand(unknowns, *work);
  const std::scoped_lock lock(_mutex);
  _idle.push_back(std::move(work));
  return solution;
}

} // namespace rbno::fem
