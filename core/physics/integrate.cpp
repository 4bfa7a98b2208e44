#include "rbno/physics/integrate.hpp"

namespace rbno::physics {
namespace {

Index cell_count(const Integrand& integrand) {
  return integrand.space->mesh().cell_count();
}

Matrix gradients(const Integrand& integrand, const MatrixView& coefficients,
                 const MatrixView& functions, bool with_data) {
  Matrix result = Matrix::Zero(functions.rows(), functions.cols());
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

} // namespace

Matrix integrate_cells(const Integrand& integrand, const MatrixView& coefficients,
                       const MatrixView& functions) {
  Matrix result(cell_count(integrand), functions.cols());
  CellTerms terms(integrand);
  for (Index cell = 0; cell < result.rows(); ++cell) {
    terms.tabulate(cell);
    terms.evaluate(functions);
    terms.add_data();
    terms.weigh(coefficients);
    result.row(cell) = (terms.flux + terms.potential).colwise().squaredNorm() + terms.remainder();
  }
  return result;
}

Vector integrate(const Integrand& integrand, const MatrixView& coefficients,
                 const MatrixView& functions) {
  return integrate_cells(integrand, coefficients, functions).colwise().sum();
}

Vector squared_distances(const Integrand& norm, const MatrixView& functions,
                         const Integrand& other_norm, const MatrixView& other_functions,
                         const MatrixView& coefficients) {
  assert(norm.rule.size() == other_norm.rule.size());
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
    terms.weigh(coefficients);
    result += (terms.flux + terms.potential).colwise().squaredNorm();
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
