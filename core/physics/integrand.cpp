#include "rbno/physics/integrand.hpp"

namespace rbno::physics {

CellTerms::CellTerms(const Integrand& integrand)
    : _integrand(integrand), _reference(integrand.space->reference_table(integrand.rule.points)),
      _interpolation(
          integrand.location == field::Location::cells
              ? Matrix::Ones(points(), 1)
              : mesh::barycentric(integrand.rule.points, integrand.space->mesh().dimension)),
      _root_weights(integrand.rule.weights.cwiseSqrt().replicate(integrand.form.rows.rows(), 1)),
      _flux_dofs(integrand.space->potential_column(0)) {
  _interpolation /= integrand.coefficient_scale;
}

void CellTerms::tabulate(Index cell) {
  _cell = cell;
  const mesh::CellMap map(_integrand.space->mesh(), cell);
  _integrand.space->tabulate(map, _reference, _integrand.form.rows, _table);
  const double root_volume = std::sqrt(std::abs(map.determinant));
  for (Index term = 0; term < _table.rows(); ++term)
    _table.row(term) *= root_volume * _root_weights[term];
}

void CellTerms::evaluate(const MatrixView& functions) {
  const auto dofs = _integrand.space->dofs().cells.row(_cell);
  _local.resize(dofs.size(), functions.cols());
  for (Index i = 0; i < dofs.size(); ++i)
    _local.row(i) = functions.row(dofs[i]);
  const Index potential_dofs = dofs.size() - _flux_dofs;
  flux.noalias() = _table.leftCols(_flux_dofs) * _local.topRows(_flux_dofs);
  potential.noalias() = _table.rightCols(potential_dofs) * _local.bottomRows(potential_dofs);
}

void CellTerms::add_data() {
  const FormData& data = _integrand.data;
  if (data.flux.size() == 0)
    return;
  for (Index term = 0; term < flux.rows(); ++term) {
    flux.row(term).array() += data.flux(_cell, term);
    potential.row(term).array() += data.potential(_cell, term);
  }
}

void CellTerms::append_data() {
  const Index last = flux.cols();
  flux.conservativeResize(Eigen::NoChange, last + 1);
  potential.conservativeResize(Eigen::NoChange, last + 1);
  flux.col(last) = _integrand.data.flux.row(_cell);
  potential.col(last) = _integrand.data.potential.row(_cell);
}

void CellTerms::set_factors(const MatrixView& coefficients, Index columns) {
  const bool on_cells = _integrand.location == field::Location::cells;
  _b.setZero(points(), coefficients.cols());
  for (Index corner = 0; corner < _interpolation.cols(); ++corner) {
    const Index site = on_cells ? _cell : _integrand.space->mesh().cells(_cell, corner);
    _b.noalias() += _interpolation.col(corner).lazyProduct(coefficients.row(site));
  }
  if (_integrand.form.weighting == project::Weighting::energy) {
    _b = _b.cwiseSqrt();
    _a = _b.cwiseInverse();
  } else {
    _a.setOnes(_b.rows(), _b.cols());
  }
  if (coefficients.cols() != columns) {
    assert(coefficients.cols() == 1);
    _a = _a.replicate(1, columns).eval();
    _b = _b.replicate(1, columns).eval();
  }
}

void CellTerms::apply_factors() {
  for (Index first = 0; first < weighted_terms(); first += points()) {
    flux.middleRows(first, points()).array() *= _a.array();
    potential.middleRows(first, points()).array() *= _b.array();
  }
}

void CellTerms::weigh(const MatrixView& coefficients) {
  set_factors(coefficients, flux.cols());
  apply_factors();
}

Eigen::RowVectorXd CellTerms::remainder() const {
  const Matrix& remainders = _integrand.data.remainders;
  if (remainders.size() == 0)
    return Eigen::RowVectorXd::Zero(_a.cols());
  return remainders(_cell, 0) * _a.array().square().colwise().mean() + remainders(_cell, 1);
}

void CellTerms::add_gradient(Matrix& result) {
  flux += potential;
  potential = flux;
  apply_factors();
  const Index potential_dofs = _table.cols() - _flux_dofs;
  _local.topRows(_flux_dofs).noalias() = _table.leftCols(_flux_dofs).transpose() * flux;
  _local.bottomRows(potential_dofs).noalias() =
      _table.rightCols(potential_dofs).transpose() * potential;
  const auto dofs = _integrand.space->dofs().cells.row(_cell);
  for (Index i = 0; i < dofs.size(); ++i)
    result.row(dofs[i]) += _local.row(i);
}

void CellTerms::quadratic_form(const MatrixView& coefficient, Matrix& form) {
  set_factors(coefficient, 1);
  const FormData& data = _integrand.data;
  const Index size = _table.cols();
  _local.resize(_table.rows(), size + 1);
  for (Index term = 0; term < _table.rows(); ++term) {
    const bool is_weighted = term < weighted_terms();
    const double a = is_weighted ? _a(term % points(), 0) : 1;
    const double b = is_weighted ? _b(term % points(), 0) : 1;
    auto row = _local.row(term);
    row.head(_flux_dofs) = a * _table.row(term).head(_flux_dofs);
    row.segment(_flux_dofs, size - _flux_dofs) = b * _table.row(term).tail(size - _flux_dofs);
    row[size] =
        data.flux.size() == 0 ? 0 : a * data.flux(_cell, term) + b * data.potential(_cell, term);
  }
  form.setZero(size + 1, size + 1);
  form.selfadjointView<Eigen::Lower>().rankUpdate(_local.transpose());
}

} // namespace rbno::physics
