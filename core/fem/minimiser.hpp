#pragma once

#include "rbno/fem/cholesky.hpp"
#include "rbno/fem/dofmap.hpp"

#include <functional>
#include <mutex>
#include <optional>

namespace rbno::fem {

/// Minimises sums of quadratic forms over cells, for one set of dofs. Each cell's interior dofs
/// are condensed away first; the sparse pattern and its analysis serve every solve.
class Minimiser {
public:
  /// Sets the lower triangle of the symmetric G for which a cell contributes [x; 1]' G [x; 1].
  using CellForm = std::function<void(Index cell, Matrix& form)>;

  /// @param fixed For each dof, whether it is held at zero. Interior dofs must not be.
  Minimiser(const DofMap& dofs, const std::vector<bool>& fixed, Ordering ordering);

  /// Several threads may call this at once.
  /// @throws std::runtime_error if the sum is not positive definite in floating point
  [[nodiscard]] Vector solve(const CellForm& cell_form) const;

  [[nodiscard]] FactorCost cost() const { return _analysis ? _analysis->cost() : FactorCost{}; }

private:
  /// What one solve overwrites. Kept for the next, because the factor is large.
  struct Workspace {
    LowerMatrix matrix;
    std::optional<Cholesky> cholesky;
    Eigen::MatrixXd multipliers; ///< Shape (cell dofs + 1, cells * interior dofs)
  };

  void make_pattern(Index unknowns);
  [[nodiscard]] std::unique_ptr<Workspace> borrow_workspace() const;
  [[nodiscard]] Vector assemble(const CellForm& cell_form, Workspace& work) const;
  [[nodiscard]] Vector expand(const Vector& unknowns, const Workspace& work) const;

  Index _size;
  Index _interior;
  /// The rows of a cell's form in the order of elimination: interior, shared, the constant.
  std::vector<Index> _order;
  IndexMatrix _dofs;     ///< Each cell's dofs in that order
  IndexMatrix _unknowns; ///< For each cell's shared dofs, the row in the sparse matrix, or -1
  IndexMatrix _slots;    ///< For each pair of those, the position among its values, or -1
  LowerMatrix _pattern;
  std::optional<Cholesky> _analysis; ///< Empty if every shared dof is fixed

  mutable std::mutex _mutex;
  mutable std::vector<std::unique_ptr<Workspace>> _idle;
};

} // namespace rbno::fem
