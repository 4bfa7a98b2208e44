#pragma once

#include "rbno/fem/quadrature.hpp"

#include <functional>

namespace rbno::fem {

/// Integrates functions that jump or peak within a reference simplex, by bisecting it where no
/// polynomial fits them. Threads may share it.
class AdaptiveMoments {
public:
  /// From reference points to a row of values for each.
  using Function = std::function<Matrix(const Points&)>;

  /// @param first_pieces A power of two. What is too narrow for their rules goes unseen
  /// @param most_pieces Bisection stops at about this many
  AdaptiveMoments(int dimension, Index first_pieces, Index most_pieces);

  /// Adds a polynomial to the function's values at a rule's points, so that the rule gives the
  /// function's true moments up to a degree. Leaves them alone where the rule is good enough.
  /// @param rule Exact for twice the degree
  void correct(const Function& function, const Quadrature& rule, int degree, Matrix& values) const;

private:
  struct Piece;

  /// Bisects the pieces with the worst fits.
  void refine(const Function& function, std::vector<Piece>& pieces) const;
  /// The pieces' rules as one, and the values at its points.
  [[nodiscard]] std::pair<Quadrature, Matrix> join(const std::vector<Piece>& pieces) const;
  void evaluate(const Function& function, std::vector<Piece>& pieces) const;

  int _dimension;
  Index _first_pieces;
  Index _most_pieces;
  Quadrature _rule;
  Matrix _probes; ///< Barycentric: the rule's points, and then one just inside each corner
  Matrix _fit;    ///< From values at the rule's points to a polynomial's at all probes
};

} // namespace rbno::fem
