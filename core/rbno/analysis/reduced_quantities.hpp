#pragma once

#include "rbno/analysis/quantity.hpp"

namespace rbno::analysis {

/// Quantities of solutions in a basis. Those with a map come from the reduced solution alone, at a
/// cost that does not depend on the mesh. Threads may share it.
class ReducedQuantities {
public:
  /// Both must outlive it.
  /// @param basis Shape (dofs, r)
  ReducedQuantities(std::span<const Quantity> quantities, const MatrixView& basis);

  /// From the shape (n, r) to (n, their total size).
  /// @param samples One to a column, if any quantity needs_samples()
  [[nodiscard]] Matrix operator()(const Matrix& reduced, const Matrix& samples = {}) const;
  [[nodiscard]] bool needs_samples() const;
  /// The quantities of one solution, by Quantity::from_vertices() for those without a map.
  [[nodiscard]] Vector roughly(const Matrix& reduced, const Matrix& vertex_readings,
                               const Matrix& sample = {}) const;

private:
  [[nodiscard]] Matrix gather(const Matrix& reduced, const Matrix& samples,
                              const std::function<Matrix(const Quantity&)>& without_map) const;

  std::span<const Quantity> _quantities;
  MatrixView _basis;
  std::vector<Matrix> _maps; ///< Empty for a quantity without one
  // The range of dofs that the quantities without a map need.
  Index _first_dof;
  Index _end_dof = 0;
};

} // namespace rbno::analysis
