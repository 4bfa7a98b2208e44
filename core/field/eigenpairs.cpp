#include "rbno/field/eigenpairs.hpp"

#include "rbno/base/parallel.hpp"

#include <Eigen/Eigenvalues>
#include <Spectra/SymEigsSolver.h>

namespace rbno::field {
namespace {

/// An operator in the form that Spectra asks for.
struct SpectraOperator {
  using Scalar = double;

  [[nodiscard]] Index rows() const { return size; }
  [[nodiscard]] Index cols() const { return size; }
  void perform_op(const double* x, double* y) const {
    Vector::Map(y, size) = apply(Vector::Map(x, size));
  }

  std::function<Vector(const Vector&)> apply;
  Index size;
};

} // namespace

Matrix leading_eigenvectors(const std::function<Vector(const Vector&)>& apply, Index size,
                            Index count) {
  // Round-off decides how equal eigenvalues share their space, and threads would change it.
  const SerialScope serial;
  const Index lanczos_vectors = 2 * count + 20;
  if (size <= lanczos_vectors) {
    Eigen::MatrixXd dense(size, size);
    for (Index column = 0; column < size; ++column)
      dense.col(column) = apply(Vector::Unit(size, column));
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(dense);
    return solver.eigenvectors().rightCols(std::min(count, size)).rowwise().reverse();
  }
  SpectraOperator product{apply, size};
  Spectra::SymEigsSolver<SpectraOperator> solver(product, count, lanczos_vectors);
  solver.init();
  // The vectors only describe draws to the network, so a loose tolerance costs nothing.
  solver.compute(Spectra::SortRule::LargestAlge, 100, 1e-2);
  return solver.eigenvectors();
}

} // namespace rbno::field
