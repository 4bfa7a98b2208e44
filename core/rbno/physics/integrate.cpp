#include "rbno/physics/integrate.hpp"

#include "rbno/base/memory.hpp"
#include "rbno/base/parallel.hpp"

namespace rbno::physics {
namespace {

/// Moves through every cell, and then through the facets of each further integral.
template <typename Visit>
void for_each_entity(const Integrand& integrand, const Visit& visit) {
  for (const Integrand* integral : integrand.integrals()) {
    CellTerms terms(*integral);
    for (Index entity = 0; entity < integral->entities(); ++entity) {
      terms.tabulate(entity);
      visit(terms, integral->cell_of(entity));
    }
  }
}

/// The same for two integrands of one form and rule, where `other` has evaluated its functions.
template <typename Visit>
void for_each_pair(const Integrand& one, const Integrand& other, const MatrixView& other_functions,
                   const Visit& visit) {
  assert(one.rule.size() == other.rule.size() && one.boundary.size() == other.boundary.size());
  for (std::size_t i = 0; const Integrand* integral : one.integrals()) {
    CellTerms terms(*integral);
    CellTerms others(*other.integrals()[i++]);
    for (Index entity = 0; entity < integral->entities(); ++entity) {
      terms.tabulate(entity);
      others.tabulate(entity);
      others.evaluate(other_functions);
      visit(terms, others);
    }
  }
}

Matrix gradients(const Integrand& integrand, const MatrixView& coefficients,
                 const MatrixView& functions, bool with_data) {
  Matrix result = large_array(functions.rows(), functions.cols());
  result.setZero();
  for_each_entity(integrand, [&](CellTerms& terms, Index /*cell*/) {
    terms.evaluate(functions);
    if (with_data)
      terms.add_data();
    terms.weigh(coefficients);
    terms.add_gradient(result);
  });
  return result;
}

/// Adds the integrals over cell i and its facets to the numbers that start at `sums + i * step`.
void add_integrals(const Integrand& integrand, const MatrixView& coefficients,
                   const MatrixView& functions, double* sums, Index step) {
  for_each_entity(integrand, [&](CellTerms& terms, Index cell) {
    terms.evaluate(functions);
    terms.add_integrals(coefficients, sums + cell * step);
  });
}

/// Adds a function's terms to the data of one integral, which is then rid of its loads.
void shift(Integrand& integral, const Matrix& function) {
  const Index count = integral.entities();
  FormData data = integral.data;
  if (data.flux.size() == 0) {
    data.flux = data.potential =
        Matrix::Zero(count, integral.form.rows.rows() * integral.rule.size());
    data.remainders = Matrix::Zero(count, 2);
  }
  if (integral.loads)
    data.potential_remainders.resize(count);
  parallel_blocks(count, 2048, [&](Index first, Index size) {
    CellTerms terms(integral);
    for (Index entity = first; entity < first + size; ++entity) {
      terms.tabulate(entity);
      terms.evaluate(function);
      data.flux.row(entity) += terms.flux.transpose();
      data.potential.row(entity) += terms.potential.transpose();
      if (integral.loads) {
        const Matrix missed = terms.missed();
        data.remainders.row(entity) = missed.topRows(2).transpose();
        data.potential_remainders[entity] = missed(2);
      }
    }
  });
  integral.data = std::move(data);
  integral.loads.reset();
}

} // namespace

Matrix integrate_cells(const Integrand& integrand, const MatrixView& coefficients,
                       const MatrixView& functions) {
  Matrix result = Matrix::Zero(integrand.entities(), functions.cols());
  add_integrals(integrand, coefficients, functions, result.data(), result.cols());
  return result;
}

Vector integrate(const Integrand& integrand, const MatrixView& coefficients,
                 const MatrixView& functions) {
  Vector result = Vector::Zero(functions.cols());
  add_integrals(integrand, coefficients, functions, result.data(), 0);
  return result;
}

Vector squared_distances(const Integrand& norm, const MatrixView& functions,
                         const Integrand& other_norm, const MatrixView& other_functions,
                         const MatrixView& coefficients) {
  assert(norm.data.flux.size() == 0);
  Eigen::RowVectorXd result = Eigen::RowVectorXd::Zero(functions.cols());
  for_each_pair(norm, other_norm, other_functions, [&](CellTerms& terms, const CellTerms& other) {
    terms.evaluate(functions);
    terms.flux -= other.flux;
    terms.potential -= other.potential;
    terms.add_integrals(coefficients, result.data());
  });
  return result;
}

Matrix inner_products(const Integrand& norm, const Integrand& other_norm,
                      const MatrixView& other_functions, const MatrixView& coefficients) {
  Matrix result = Matrix::Zero(norm.space->size(), other_functions.cols());
  for_each_pair(norm, other_norm, other_functions, [&](CellTerms& terms, CellTerms& other) {
    terms.flux.swap(other.flux);
    terms.potential.swap(other.potential);
    terms.weigh(coefficients);
    terms.add_gradient(result);
  });
  return result;
}

LossParts integrate_parts(const Integrand& loss, const MatrixView& coefficients,
                          const MatrixView& functions) {
  const Vector zero = Vector::Zero(functions.cols());
  LossParts parts{zero, zero, zero};
  CellTerms terms(loss);
  const Index weighted = terms.weighted_terms();
  const Index divergences = loss.space->layout().components * terms.points();
  Matrix squares;
  for (Index cell = 0; cell < loss.entities(); ++cell) {
    terms.tabulate(cell);
    terms.evaluate(functions);
    terms.add_data();
    terms.weigh(coefficients);
    squares = (terms.flux + terms.potential).cwiseAbs2();
    const Eigen::RowVectorXd missed = terms.missed().row(1);
    parts.constitutive +=
        (squares.topRows(weighted).colwise().sum() + terms.remainder() - missed).transpose();
    parts.balance +=
        (squares.middleRows(weighted, divergences).colwise().sum() + missed).transpose();
    parts.rest +=
        squares.bottomRows(squares.rows() - weighted - divergences).colwise().sum().transpose();
  }
  for (const Integrand& integral : loss.boundary)
    parts.constitutive += integrate(integral, coefficients, functions);
  return parts;
}

Matrix half_gradients(const Integrand& integrand, const MatrixView& coefficients,
                      const MatrixView& functions) {
  return gradients(integrand, coefficients, functions, true);
}

Matrix apply_matrix(const Integrand& integrand, const MatrixView& coefficients,
                    const MatrixView& functions) {
  return gradients(integrand, coefficients, functions, false);
}

Integrand shifted(Integrand integrand, const Vector& function) {
  const Matrix column = function;
  shift(integrand, column);
  for (Integrand& integral : integrand.boundary)
    shift(integral, column);
  return integrand;
}

fem::Minimiser::CellForm cell_forms(const Integrand& integrand, const Vector& coefficient,
                                    double relief) {
  std::vector<CellTerms> integrals;
  std::multimap<Index, std::pair<Index, Index>> facets; // By cell: the integral and the entity
  for (const Integrand* integral : integrand.integrals()) {
    for (Index entity = 0; integral->facets && entity < integral->entities(); ++entity)
      facets.emplace(integral->cell_of(entity), std::pair(std::ssize(integrals), entity));
    integrals.emplace_back(*integral);
  }
  return [integrals = std::move(integrals), facets = std::move(facets), part = Matrix(),
          column = Matrix(coefficient), relief](Index cell, Matrix& form) mutable {
    integrals.front().tabulate(cell);
    integrals.front().quadratic_form(column, form, relief);
    for (auto [entry, end] = facets.equal_range(cell); entry != end; ++entry) {
      const auto [integral, entity] = entry->second;
      integrals[integral].tabulate(entity);
      integrals[integral].quadratic_form(column, part, relief);
      form.triangularView<Eigen::Lower>() += part;
    }
  };
}

SparseMatrix assemble_matrix(const Integrand& integrand, const Vector& coefficient) {
  const fem::DofMap& dofs = integrand.space->dofs();
  Triplets entries;
  const fem::Minimiser::CellForm form_of = cell_forms(integrand, coefficient);
  Matrix form;
  for (Index cell = 0; cell < dofs.cells.rows(); ++cell) {
    form_of(cell, form);
    for (Index i = 0; i < dofs.cells.cols(); ++i) {
      for (Index j = 0; j < dofs.cells.cols(); ++j) {
        if (const double value = form(std::max(i, j), std::min(i, j)); value != 0)
          entries.emplace_back(dofs.cells(cell, i), dofs.cells(cell, j), value);
      }
    }
  }
  return to_sparse(dofs.size, dofs.size, entries);
}

} // namespace rbno::physics
