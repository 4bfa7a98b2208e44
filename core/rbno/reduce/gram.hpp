#pragma once

#include "rbno/base/progress.hpp"
#include "rbno/physics/integrand.hpp"

#include <span>

namespace rbno::reduce {

/// Moves `terms` to a cell and gives it a weighed column for each basis function, and a last one
/// for the lifts and sources.
void load_basis(physics::CellTerms& terms, Index cell, const MatrixView& coefficient,
                const MatrixView& basis);

/// A choice among the terms of the loss.
enum class Terms {
  fixed,    ///< Those without the coefficient, and the remainders
  weighted, ///< Those with it
  split,    ///< Those with it, with 2 (r + 1) columns: the flux part, then the potential part
};

/// The G for which some terms of the loss sum to [s; 1]' G [s; 1] over `cells` and their facets, s
/// being the reduced solution; shape (r + 1, r + 1), or twice that for Terms::split. Uses all
/// threads, and advances `task` once per cell.
Matrix gram_matrix(const physics::Integrand& loss, const MatrixView& coefficient,
                   const MatrixView& basis, std::span<const Index> cells, Terms which, Task& task);

} // namespace rbno::reduce
