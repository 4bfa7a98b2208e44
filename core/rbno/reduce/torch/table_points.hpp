#pragma once

// The two ways to fill the points of a ResidualTable.

#include "rbno/reduce/material_ratios.hpp"
#include "rbno/reduce/table.hpp"
#include "rbno/reduce/torch/tensor_basis.hpp"

#include <list>

namespace rbno::reduce {

/// A loss on a basis at the field's centre, on one device.
struct TableSource {
  /// What it is given must outlive it.
  TableSource(const physics::Integrand& whole, const field::Field& its_field,
              const MatrixView& basis, at::Device device, const Progress& progress);

  [[nodiscard]] Matrix gram(const TensorBasis& integral, std::span<const Index> entities,
                            Terms terms, const Matrix& channel = {});
  /// The index of the stiffness on a cell or facet if parameters change it, and otherwise -1.
  [[nodiscard]] std::int32_t varying_stiffness(const TensorBasis& integral, Index entity) const;
  /// Those of such a stiffness.
  [[nodiscard]] const std::vector<Matrix>& channels_of(std::int32_t stiffness) const {
    return channels[stiffness + 1];
  }

  const physics::Integrand& loss;
  const field::Field& field;
  std::list<TensorBasis> integrals; ///< The cells, and then each set of facets
  Matrix centre;
  at::Tensor coefficient; ///< The centre, on the device
  Index size;             ///< Of the basis
  Task task;
  Matrix change; ///< Takes a term from acting on [reduced solution, 1] to acting on h
  std::vector<bool> varies;
  std::vector<std::vector<Matrix>> channels;
};

/// F with F'F = gram.
Matrix gram_root(const Matrix& gram);

void allocate_points(ResidualTable& table, Index points, Index terms, Index corners);

/// Where rho is one number, the terms compress exactly to a square root of their Gram matrix. Those
/// that do not vary join the fixed ones.
/// @return false, changing nothing, if rho varies within the regions or they would take more rows
/// than a pool of this size
bool tabulate_regions(TableSource& source, Index pool, ResidualTable& table, Matrix& fixed);

/// Draws a pool of quadrature points.
void tabulate_pool(TableSource& source, Index pool, Random& random, ResidualTable& table,
                   Matrix& fixed);

} // namespace rbno::reduce
