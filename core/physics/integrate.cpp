#include "rbno/physics/integrate.hpp"

#include "rbno/base/memory.hpp"

namespace rbno::physics {
namespace {

Index cell_count(const Integrand& integrand) {
  return integrand.space->mesh().cell_count();
}

Matrix gradients(const Integrand& integrand, const MatrixView& coefficients,
                 const MatrixView& functions, bool with_data) {
  Matrix result = large_array(functions.rows(), functions.cols());
  result.setZero();
  CellTerms terms(integrand);
  for (Index cell = 0; cell < cell_count(integrand); ++cell) {
    terms.tabulate(cell);
    terms.evaluate(functions);
    if (with_data)
      terms.add_data();
    terms.weigh(coefficients);
    terms.add_gradient(result);
  }
  return result;
}

/// Adds the integrals over cell i to the numbers that start at `sums + i * step`.
void add_integrals(const Integrand& integrand, const MatrixView& coefficients,
                   const MatrixView& functions, double* sums, Index step) {
  CellTerms terms(integrand);
  for (Index cell = 0; cell < cell_count(integrand); ++cell) {
    terms.tabulate(cell);
    terms.evaluate(functions);
    terms.add_integrals(coefficients, sums + cell * step);
  }
}

} // namespace

Matrix integrate_cells(const Integrand& integrand, const MatrixView& coefficients,
                       const MatrixView& functions) {
  Matrix result = Matrix::Zero(cell_count(integrand), functions.cols());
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
  assert(norm.rule.size() == other_norm.rule.size() && norm.data.flux.size() == 0);
  Eigen::RowVectorXd result = Eigen::RowVectorXd::Zero(functions.cols());
  CellTerms terms(norm);
  CellTerms other(other_norm);
  for (Index cell = 0; cell < cell_count(norm); ++cell) {
    terms.tabulate(cell);
    terms.evaluate(functions);
    other.tabulate(cell);
    other.evaluate(other_functions);
    terms.flux -= other.flux;
    terms.potential -= other.potential;
    terms.add_integrals(coefficients, result.data());
  }
  return result;
}

Matrix half_gradients(const Integrand& integrand, const MatrixView& coefficients,
                      const MatrixView& functions) {
  return gradients(integrand, coefficients, functions, true);
}

Matrix apply_matrix(const Integrand& integrand, const MatrixView& coefficients,
                    const MatrixView& functions) {
  return gradients(integrand, coefficients, functions, false);
}

SparseMatrix assemble_matrix(const Integrand& integrand, const Vector& coefficient) {
  const fem::DofMap& dofs = integrand.space->dofs();
  std::vector<Eigen::Triplet<double>> entries;
  CellTerms terms(integrand);
  Matrix form;
  for (Index cell = 0; cell < dofs.cells.rows(); ++cell) {
    terms.tabulate(cell);
    terms.quadratic_form(coefficient, form);
    for (Index i = 0; i < dofs.cells.cols(); ++i) {
      for (Index j = 0; j < dofs.cells.cols(); ++j) {
        if (const double value = form(std::max(i, j), std::min(i, j)); value != 0)
          entries.emplace_back(dofs.cells(cell, i), dofs.cells(cell, j), value);
      }
    }
  }
  SparseMatrix matrix(dofs.size, dofs.size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

} // namespace rbno::physics
