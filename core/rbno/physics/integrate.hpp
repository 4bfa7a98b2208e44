#pragma once

// Integrals over the whole mesh, on one thread. `functions` has the shape (dofs, n). `coefficients`
// holds the material coefficient in the user's units, with the shape (sites, n) or as a single
// column for all functions.

#include "rbno/fem/minimiser.hpp"
#include "rbno/physics/integrand.hpp"

namespace rbno::physics {

/// The integral over each cell, with its facets, for each function; shape (cells, n).
Matrix integrate_cells(const Integrand& integrand, const MatrixView& coefficients,
                       const MatrixView& functions);

/// The integral for each function.
Vector integrate(const Integrand& integrand, const MatrixView& coefficients,
                 const MatrixView& functions);

/// The squared norm of the difference of each pair of functions, which may be of different
/// orders. The integrands must be one norm with one rule.
Vector squared_distances(const Integrand& norm, const MatrixView& functions,
                         const Integrand& other_norm, const MatrixView& other_functions,
                         const MatrixView& coefficients);

/// The inner product of each of the other functions with each basis function of the first norm's
/// space; shape (its dofs, n). The integrands must be one norm with one rule.
Matrix inner_products(const Integrand& norm, const Integrand& other_norm,
                      const MatrixView& other_functions, const MatrixView& coefficients);

/// The loss of each function, split by the kind of residual.
struct LossParts {
  Vector constitutive; ///< That of the material law, such as sigma - p grad u
  Vector balance;      ///< That of div sigma + f
  Vector rest;         ///< Any other, such as the skew part of a stress
};
LossParts integrate_parts(const Integrand& loss, const MatrixView& coefficients,
                          const MatrixView& functions);

/// The integral is a quadratic s'Ws + 2 s'alpha + beta in the dofs s. This gives half its gradient,
/// Ws + alpha, for each function; shape (dofs, n).
Matrix half_gradients(const Integrand& integrand, const MatrixView& coefficients,
                      const MatrixView& functions);

/// Ws for each function s, without assembling W.
Matrix apply_matrix(const Integrand& integrand, const MatrixView& coefficients,
                    const MatrixView& functions);

/// The integrand whose value at s is that of this one at `function` + s. It has no loads as
/// columns: their amplitudes stay those of `function`.
Integrand shifted(Integrand integrand, const Vector& function);

/// The forms of an integrand's cells, for a minimiser. The integrand must outlive them.
/// @param relief As in CellTerms::quadratic_form()
fem::Minimiser::CellForm cell_forms(const Integrand& integrand, const Vector& coefficient,
                                    double relief = 1);

/// The sparse matrix W for one coefficient. Fixed dofs are not removed.
SparseMatrix assemble_matrix(const Integrand& integrand, const Vector& coefficient);

} // namespace rbno::physics
