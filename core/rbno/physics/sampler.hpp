#pragma once

#include "rbno/physics/observable.hpp"

namespace rbno::physics {

class TransverseStress;

/// Results that are affine in a solution's dofs: slopes * solution + offsets.
struct AffineMap {
  SparseMatrix slopes; ///< Shape (results, dofs)
  Vector offsets;

  /// Applies the map to solutions of shape (dofs, n); shape (n, results).
  [[nodiscard]] Matrix operator()(const MatrixView& solutions) const;
  /// The M for which the results are [reduced, 1] * M; shape (r + 1, results).
  [[nodiscard]] Matrix in_basis(const MatrixView& basis) const;
};

/// Evaluates many solutions at many points. It gives *entries*: linear functions of the readings,
/// which are the values of u and sigma in the user's units (see observable.hpp). Threads may share
/// it.
class Sampler {
public:
  /// A cell, with the number of the pattern that its points follow.
  struct Site {
    std::int32_t cell;
    std::int32_t pattern = 0;
  };

  /// @param rows Shape (entries, readings)
  /// @param patterns Sets of reference points, all of one size
  Sampler(const Problem& problem, const Matrix& rows, const std::vector<Points>& patterns,
          std::vector<Site> sites);

  [[nodiscard]] const std::vector<Site>& sites() const { return _sites; }
  [[nodiscard]] Index entries() const { return _rows.rows() - (needs_samples() ? 1 : 0); }
  /// Whether an entry has the transverse stress, which is not affine in the solution alone.
  [[nodiscard]] bool needs_samples() const { return _transverse != nullptr; }
  /// The number of points in one site.
  [[nodiscard]] Index points() const { return _tables.front().points; }
  /// The first dof that the entries may depend on, and one past the last.
  [[nodiscard]] std::pair<Index, Index> dof_range() const;

  /// What functions stand for: solutions get the lifts and sources added, and differences do not.
  enum class Kind { solutions, differences };
  /// Gets a site's number and its values, of shape (entries * points, n), the point varying
  /// fastest. It may overwrite them.
  using Visit = std::function<void(Index site, Matrix& values)>;
  /// Goes through the sites on one thread.
  /// @param samples Those of the solutions, if it needs_samples(); by default the centre
  void for_each(const MatrixView& functions, Kind kind, const Visit& visit,
                const MatrixView& samples = Matrix()) const;

  /// Weighted sums of each entry over the points. Result i * entries() + j is sum i of entry j.
  /// It must not be one that needs_samples().
  /// @param weights Shape (sums, sites * points)
  [[nodiscard]] AffineMap combine(const SparseMatrix& weights) const;

private:
  void tabulate(Index site, Matrix& table) const;
  /// What some jets, of shape (points, jet), give at each site; shaped as `_offsets`.
  [[nodiscard]] Matrix to_offsets(double length,
                                  const std::function<Matrix(const Points&)>& jets_at) const;

  std::shared_ptr<const fem::Space> _space;
  Matrix _rows; ///< Shape (entries, jet)
  std::vector<fem::ReferenceTable> _tables;
  std::vector<Site> _sites;
  Matrix _offsets; ///< What lifts and sources add; shape (sites, entries * points)
  std::shared_ptr<const SparseMatrix> _lifts; ///< Lifts::columns
  std::map<Index, Matrix> _load_offsets;      ///< For each load case that has a source f1
  /// With this, the last of `_rows` is sigma_xx + sigma_yy, and is no entry.
  std::shared_ptr<const TransverseStress> _transverse;
  Vector _transverse_shares; ///< Of sigma_zz in each entry
  std::vector<Points> _patterns;
};

/// A sampler at the nodes of VTK's cells, in the order of the points of a store::FieldSet of that
/// degree.
/// @param cells Empty for all cells
Sampler node_sampler(const Problem& problem, const Matrix& rows, int degree,
                     std::span<const std::int32_t> cells = {});

/// The readings at each vertex, one vertex after another. Where sigma jumps, it is the mean over
/// the cells around. The transverse stress is left out.
AffineMap vertex_readings(const Problem& problem);

} // namespace rbno::physics
