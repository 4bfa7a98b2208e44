#include "rbno/physics/integrand.hpp"

#include "rbno/base/small_product.hpp"
#include "rbno/base/vectorised.hpp"
#include "rbno/fem/projection.hpp"
#include "rbno/physics/materials.hpp"

namespace rbno::physics {
namespace {

/// From p in `b`, to p^-1/2 in `a` and p^1/2 in `b`.
RBNO_VECTORISED void split_energy(Index count, double* __restrict a, double* __restrict b) {
  for (Index i = 0; i < count; ++i) {
    b[i] = std::sqrt(b[i]);
    a[i] = 1 / b[i];
  }
}

RBNO_VECTORISED void scale_entries(Index count, double* __restrict entries,
                                   const double* __restrict factors) {
  for (Index i = 0; i < count; ++i)
    entries[i] *= factors[i];
}

/// The factors of the terms of one cell, with `columns` numbers to a row.
struct Factors {
  Index terms;
  Index weighted;
  Index points;
  Index columns;
  const double* a;
  const double* b;
  const double* flux_data; ///< Null if there is none
  const double* potential_data;
};

RBNO_VECTORISED void add_squares(const Factors& factors, const double* flux,
                                 const double* potential, double* __restrict sums) {
  const auto [terms, weighted, points, n, all_a, all_b, flux_data, potential_data] = factors;
  for (Index term = 0, point = 0; term < terms; ++term, flux += n, potential += n) {
    const double f = flux_data == nullptr ? 0 : flux_data[term];
    const double g = flux_data == nullptr ? 0 : potential_data[term];
    const double* const a = all_a + point * n;
    const double* const b = all_b + point * n;
    point = point + 1 < points ? point + 1 : 0;
    for (Index i = 0; i < n; ++i) {
      const double residual = term < weighted ? a[i] * (flux[i] + f) + b[i] * (potential[i] + g)
                                              : (flux[i] + f) + (potential[i] + g);
      sums[i] += residual * residual;
    }
  }
}

/// Copies a cell's table with its factors for one coefficient, and the data as a last column.
/// @param others The factor of the terms without a and b
RBNO_VECTORISED void weigh_table(const Factors& factors, const double* __restrict table,
                                 Index flux_dofs, Index dofs, double others,
                                 double* __restrict result) {
  for (Index term = 0, point = 0; term < factors.terms; ++term, table += dofs, result += dofs + 1) {
    const double a = term < factors.weighted ? factors.a[point] : others;
    const double b = term < factors.weighted ? factors.b[point] : others;
    point = point + 1 < factors.points ? point + 1 : 0;
    for (Index i = 0; i < flux_dofs; ++i)
      result[i] = a * table[i];
    for (Index i = flux_dofs; i < dofs; ++i)
      result[i] = b * table[i];
    result[dofs] = factors.flux_data == nullptr
                       ? 0
                       : a * factors.flux_data[term] + b * factors.potential_data[term];
  }
}

Factors factors_of(const Integrand& integrand, Index cell, const Matrix& a, const Matrix& b) {
  const FormData& data = integrand.data;
  const bool has_data = data.flux.size() > 0;
  return {integrand.form.rows.rows() * a.rows(),
          integrand.form.weighted * a.rows(),
          a.rows(),
          a.cols(),
          a.data(),
          b.data(),
          has_data ? &data.flux(cell, 0) : nullptr,
          has_data ? &data.potential(cell, 0) : nullptr};
}

} // namespace

std::vector<const Integrand*> Integrand::integrals() const {
  std::vector all{this};
  for (const Integrand& integral : boundary)
    all.push_back(&integral);
  return all;
}

CellTerms::CellTerms(const Integrand& integrand)
    : _integrand(integrand),
      _interpolation(
          integrand.location == field::Location::cells
              ? Matrix::Ones(points(), 1)
              : mesh::barycentric(integrand.rule.points, integrand.space->mesh().dimension)),
      _flux_dofs(integrand.space->potential_column(0)) {
  const int dimension = integrand.space->mesh().dimension;
  if (!integrand.facets)
    _rule_points = {integrand.rule.points};
  for (int side = 0; integrand.facets && side <= dimension; ++side)
    _rule_points.push_back(
        fem::make_facet_quadrature(dimension, side, integrand.facets->degree).points);
  for (const Points& own : _rule_points)
    _references.push_back(integrand.space->reference_table(own));
  _interpolation /= integrand.coefficient_scale;
  const Index dofs = integrand.space->dofs().cells.cols();
  const auto weigh_points = [&](fem::ReferenceTable& table) {
    for (Index point = 0; point < points(); ++point)
      table.jets.middleCols(point * dofs, dofs) *= std::sqrt(integrand.rule.weights[point]);
  };
  if (integrand.form.moments > 0) {
    const Matrix projection = fem::polynomial_projection(dimension, integrand.form.moment_degree,
                                                         integrand.rule, integrand.rule.points);
    _projected = _references.front();
    for (auto entry : _projected.jets.rowwise()) {
      auto values = Matrix::Map(entry.data(), points(), dofs);
      values = projection.lazyProduct(values).eval();
    }
    weigh_points(_projected);
  }
  std::ranges::for_each(_references, weigh_points);
  if (integrand.materials) {
    _stiffnesses.reserve(integrand.materials->stiffnesses().size());
    for (const project::Stiffness& own : integrand.materials->stiffnesses())
      _stiffnesses.emplace_back(own);
  }
}

void CellTerms::tabulate(Index entity) {
  const mesh::Mesh& mesh = _integrand.space->mesh();
  _entity = entity;
  _cell = _integrand.cell_of(entity);
  const mesh::CellMap map(mesh, _cell);
  const Form& form = _integrand.form;
  const double root = std::sqrt(std::abs(map.determinant));
  if (form.moments > 0) {
    _rows = root * form.rows.bottomRows(form.moments);
    _integrand.space->tabulate(map, _projected, _rows, _moments);
  }
  if (const FacetSet* facets = _integrand.facets.get()) {
    const mesh::Facet facet = mesh.facets[facets->indices[entity]];
    _side = facet.local;
    _stiffness = facets->stiffness;
    _rows = std::sqrt(mesh::facet_measure(mesh, facet)) *
            Matrix::Map(facets->rows.row(entity).data(), form.rows.rows(), form.rows.cols());
  } else {
    if (_integrand.materials && form.weighted > 0 && !_integrand.materials->owners().empty())
      _stiffness = _integrand.materials->owners()[_cell];
    _rows = root * form.rows;
  }
  _integrand.space->tabulate(map, _references[_side], _rows, _table);
  if (form.moments > 0)
    _table.bottomRows(_moments.rows()) = _moments;
}

Points CellTerms::places() const {
  return _integrand.materials->length() *
         mesh::CellMap(_integrand.space->mesh(), _cell).push(_rule_points[_side]);
}

template <typename Visit>
void CellTerms::for_each_source(const Visit& visit) {
  for (Index load = 0; const SourceValues& source : _integrand.loads->sources) {
    for (Index first = 0; const int entry : source.entries) {
      Matrix& terms = entry < _rows.cols() / 2 ? flux : potential;
      for (Index point = 0; point < points(); ++point) {
        const double value = source.values(_entity, first + point);
        for (Index row = 0; row < _rows.rows() && value != 0; ++row) {
          if (_rows(row, entry) != 0)
            visit(load, terms, row * points() + point,
                  _rows(row, entry) * std::sqrt(_integrand.rule.weights[point]) * value);
        }
      }
      first += points();
    }
    ++load;
  }
}

void CellTerms::evaluate(const MatrixView& functions) {
  const auto dofs = _integrand.space->dofs().cells.row(_cell);
  const Index n = functions.cols();
  _local.resize(dofs.size(), n);
  for (Index i = 0; i < dofs.size(); ++i)
    std::copy_n(functions.row(dofs[i]).data(), n, _local.row(i).data());
  if (_integrand.loads) {
    const SparseMatrix& lifts = *_integrand.loads->lifts;
    assert(functions.rows() == lifts.rows() + lifts.cols());
    _amplitudes = functions.bottomRows(lifts.cols());
    for (Index i = 0; i < dofs.size(); ++i) {
      for (SparseMatrix::InnerIterator lift(lifts, dofs[i]); lift; ++lift)
        _local.row(i) += lift.value() * _amplitudes.row(lift.col());
    }
  }
  const auto apply = [&](Index first, Index count, Matrix& terms) {
    terms.resize(_table.rows(), n);
    multiply({_table.rows(), n, count, &_table(0, first), dofs.size(), 1, _local.row(first).data(),
              n, terms.data(), n});
  };
  apply(0, _flux_dofs, flux);
  apply(_flux_dofs, dofs.size() - _flux_dofs, potential);
  if (_integrand.loads)
    for_each_source([&](Index load, Matrix& terms, Index term, double value) {
      terms.row(term) += value * _amplitudes.row(load);
    });
}

void CellTerms::add_data() {
  const FormData& data = _integrand.data;
  if (data.flux.size() == 0)
    return;
  for (Index term = 0; term < flux.rows(); ++term) {
    flux.row(term).array() += data.flux(_entity, term);
    potential.row(term).array() += data.potential(_entity, term);
  }
}

void CellTerms::append_data() {
  const Index last = flux.cols();
  flux.conservativeResize(Eigen::NoChange, last + 1);
  potential.conservativeResize(Eigen::NoChange, last + 1);
  flux.col(last).setZero();
  potential.col(last).setZero();
  if (_integrand.data.flux.size() > 0) {
    flux.col(last) = _integrand.data.flux.row(_entity);
    potential.col(last) = _integrand.data.potential.row(_entity);
  }
  _amplitudes.resize(0, 0);
}

void CellTerms::interpolate_field(const MatrixView& coefficients, Index columns) {
  _b.resize(points(), columns);
  if (_integrand.facets) {
    _b.setConstant(1 / _integrand.coefficient_scale);
    return;
  }
  const bool on_cells = _integrand.location == field::Location::cells;
  const Index corners = _interpolation.cols();
  const Index n = coefficients.cols();
  _corners.resize(corners, n);
  for (Index corner = 0; corner < corners; ++corner)
    _corners.row(corner) =
        coefficients.row(on_cells ? _cell : _integrand.space->mesh().cells(_cell, corner));
  multiply({points(), n, corners, _interpolation.data(), corners, 1, _corners.data(), n, _b.data(),
            columns});
}

void CellTerms::apply_material(const MatrixView& coefficients) {
  StiffnessEvaluator& own = _stiffnesses[_stiffness];
  own.evaluate(own.depends_on_position() ? places() : Points(),
               coefficients.bottomRows(std::ssize(_integrand.materials->parameters())));
  for (Index point = 0; point < points(); ++point) {
    for (Index i = 0; i < coefficients.cols(); ++i)
      _b(point, i) *= own.modulus(point, i);
  }
}

const StiffnessEvaluator* CellTerms::stiffness() const {
  return _stiffness < 0 ? nullptr : &_stiffnesses[_stiffness];
}

bool CellTerms::has_shape() const {
  return _stiffness >= 0 && _stiffnesses[_stiffness].has_shape();
}

void CellTerms::set_factors(const MatrixView& coefficients, Index columns) {
  assert(coefficients.cols() == columns || coefficients.cols() == 1);
  const Index n = coefficients.cols();
  interpolate_field(coefficients, columns);
  if (_stiffness >= 0)
    apply_material(coefficients);
  // The plain weighting never writes to a.
  if (_a.rows() != points() || _a.cols() != columns)
    _a.setOnes(points(), columns);
  const bool is_energy = _integrand.form.weighting == project::Weighting::energy;
  if (n == columns) {
    if (is_energy)
      split_energy(_b.size(), _a.data(), _b.data());
    return;
  }
  for (Index point = 0; point < points(); ++point) {
    const double b = is_energy ? std::sqrt(_b(point, 0)) : _b(point, 0);
    _b.row(point).setConstant(b);
    if (is_energy)
      _a.row(point).setConstant(1 / b);
  }
}

void CellTerms::apply_shape(Matrix& terms, Matrix ShapeRoot::*root, bool is_transposed) {
  const StiffnessEvaluator& own = _stiffnesses[_stiffness];
  const Index size = own.root(0, 0).of_flux.rows();
  const Index n = terms.cols();
  const Index length = points() * n;
  // Multiplies `count` of the numbers in each of a group's rows, from `first` on.
  const auto mix = [&](const Matrix& matrix, const double* group, Index first, Index count) {
    multiply({size, count, size, matrix.data(), is_transposed ? 1 : size, is_transposed ? size : 1,
              group + first, length, _mixed.data() + first, length});
  };
  _mixed.resize(size, length);
  for (Index row = 0; row < _integrand.form.weighted; row += size) {
    double* const group = terms.row(row * points()).data();
    if (own.has_one_root())
      mix(own.root(0, 0).*root, group, 0, length);
    for (Index point = 0; !own.has_one_root() && point < points(); ++point) {
      const Index step = own.shape_depends_on_sample() ? 1 : n;
      for (Index i = 0; i < n; i += step)
        mix(own.root(point, i).*root, group, point * n + i, step);
    }
    std::copy_n(_mixed.data(), _mixed.size(), group);
  }
}

void CellTerms::apply_factors(bool is_transposed) {
  if (has_shape()) {
    apply_shape(flux, &ShapeRoot::of_flux, is_transposed);
    apply_shape(potential, &ShapeRoot::of_potential, is_transposed);
  }
  for (Index first = 0; first < weighted_terms(); first += points()) {
    if (_integrand.form.weighting == project::Weighting::energy)
      scale_entries(_a.size(), flux.row(first).data(), _a.data());
    scale_entries(_b.size(), potential.row(first).data(), _b.data());
  }
}

void CellTerms::weigh(const MatrixView& coefficients) {
  set_factors(coefficients, flux.cols());
  apply_factors();
}

void CellTerms::add_integrals(const MatrixView& coefficients, double* sums) {
  set_factors(coefficients, flux.cols());
  if (has_shape()) {
    const std::pair before(flux, potential);
    add_data();
    apply_factors();
    Eigen::RowVectorXd::Map(sums, flux.cols()) += (flux + potential).colwise().squaredNorm();
    std::tie(flux, potential) = before;
  } else {
    add_squares(factors_of(_integrand, _entity, _a, _b), flux.data(), potential.data(), sums);
  }
  add_remainder(sums);
}

Matrix CellTerms::missed() const {
  Matrix all = Matrix::Zero(3, flux.cols());
  for (Index load = 0; load < _amplitudes.rows(); ++load) {
    if (const Matrix& own = _integrand.loads->sources[load].remainders; own.size() > 0)
      all += own.row(_entity).transpose().cwiseSqrt().lazyProduct(_amplitudes.row(load).cwiseAbs());
  }
  all = all.cwiseAbs2();
  const FormData& data = _integrand.data;
  if (data.remainders.size() > 0)
    all.topRows(2).colwise() += data.remainders.row(_entity).transpose();
  if (data.potential_remainders.size() > 0)
    all.row(2).array() += data.potential_remainders[_entity];
  return all;
}

void CellTerms::add_remainder(double* sums) const {
  const Matrix& remainders = _integrand.data.remainders;
  auto result = Eigen::RowVectorXd::Map(sums, _a.cols()).array();
  if (_amplitudes.size() > 0 || (has_shape() && remainders.size() > 0)) {
    const Matrix all = missed();
    for (Index i = 0; i < result.size(); ++i) {
      const double least = has_shape() ? stiffness()->least_eigenvalue(i) : 1;
      result[i] += all(0, i) * _a.col(i).cwiseAbs2().mean() / least + all(1, i) +
                   all(2, i) * _b.col(i).cwiseAbs2().mean() * least;
    }
    return;
  }
  if (remainders.size() == 0)
    return;
  const double weighted = remainders(_entity, 0);
  if (weighted == 0 || _integrand.form.weighting == project::Weighting::plain)
    result += weighted + remainders(_entity, 1);
  else
    result += weighted * _a.array().square().colwise().mean() + remainders(_entity, 1);
  if (const Vector& own = _integrand.data.potential_remainders; own.size() > 0 && own[_entity] > 0)
    result += own[_entity] * _b.array().square().colwise().mean();
}

Eigen::RowVectorXd CellTerms::remainder() const {
  Eigen::RowVectorXd sums = Eigen::RowVectorXd::Zero(_a.cols());
  add_remainder(sums.data());
  return sums;
}

void CellTerms::add_gradient(Matrix& result) {
  // With T_f and T_p the table's flux and potential columns, and r the weighed residual, half the
  // gradient is T_f' a r for the flux dofs and T_p' b r for the others.
  flux += potential;
  potential = flux;
  apply_factors(/*is_transposed=*/true);
  const auto dofs = _integrand.space->dofs().cells.row(_cell);
  const Index n = flux.cols();
  _local.resize(dofs.size(), n);
  const auto apply = [&](Index first, Index count, const Matrix& terms) {
    multiply({count, n, _table.rows(), &_table(0, first), 1, dofs.size(), terms.data(), n,
              _local.row(first).data(), n});
  };
  apply(0, _flux_dofs, flux);
  apply(_flux_dofs, dofs.size() - _flux_dofs, potential);
  for (Index i = 0; i < dofs.size(); ++i)
    result.row(dofs[i]) += _local.row(i);
  if (!_integrand.loads)
    return;
  const SparseMatrix& lifts = *_integrand.loads->lifts;
  for (Index i = 0; i < dofs.size(); ++i) {
    for (SparseMatrix::InnerIterator lift(lifts, dofs[i]); lift; ++lift)
      result.row(lifts.rows() + lift.col()) += lift.value() * _local.row(i);
  }
  for_each_source([&](Index load, const Matrix& terms, Index term, double value) {
    result.row(lifts.rows() + load) += value * terms.row(term);
  });
}

void CellTerms::quadratic_form(const MatrixView& coefficient, Matrix& form, double relief) {
  const Index size = _table.cols() + 1;
  // G = T'T, where T is the weighed table with the data as its last column.
  if (has_shape()) {
    flux = potential = _table;
    flux.rightCols(_table.cols() - _flux_dofs).setZero();
    potential.leftCols(_flux_dofs).setZero();
    append_data();
    weigh(coefficient);
    _local = flux + potential;
    _local.bottomRows(_local.rows() - weighted_terms()) *= std::sqrt(relief);
  } else {
    set_factors(coefficient, 1);
    _local.resize(_table.rows(), size);
    weigh_table(factors_of(_integrand, _entity, _a, _b), _table.data(), _flux_dofs, _table.cols(),
                std::sqrt(relief), _local.data());
  }
  form.resize(size, size);
  multiply({size, size, _local.rows(), _local.data(), 1, size, _local.data(), size, form.data(),
            size, SmallProduct::Part::lower});
}

} // namespace rbno::physics
