#include "rbno/fem/adaptive_moments.hpp"

#include "rbno/fem/projection.hpp"
#include "rbno/mesh/geometry.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace rbno::fem {
namespace {

constexpr int piece_degree = 3;
constexpr int most_rounds = 16;
// Both are shares of the integral of the function's size.
constexpr double moment_tolerance = 1e-5;
constexpr double jump_tolerance = 2e-3;

Points reference_corners(int dimension) {
  Points corners = Points::Zero(dimension + 1, 3);
  corners.bottomRows(dimension).setIdentity();
  return corners;
}

} // namespace

struct AdaptiveMoments::Piece {
  /// Across the longest edge.
  void bisect(std::vector<Piece>& halves) const {
    std::array<Index, 2> ends{};
    double longest = 0;
    for (Index i = 0; i < corners.rows(); ++i) {
      for (Index j = 0; j < i; ++j) {
        if (const double length = (corners.row(i) - corners.row(j)).norm(); length > longest)
          std::tie(longest, ends) = std::pair(length, std::array{i, j});
      }
    }
    for (const Index end : ends) {
      halves.push_back({corners, share / 2});
      halves.back().corners.row(end) = (corners.row(ends[0]) + corners.row(ends[1])) / 2;
    }
  }

  Points corners;
  double share;  ///< Of the simplex
  Matrix values; ///< At the rule's points
  double misfit = 0;
};

AdaptiveMoments::AdaptiveMoments(int dimension, Index first_pieces, Index most_pieces)
    : _dimension(dimension), _first_pieces(first_pieces), _most_pieces(most_pieces),
      _rule(make_quadrature(dimension, 2 * piece_degree)) {
  const Points corners = reference_corners(dimension);
  Points probes(_rule.size() + corners.rows(), 3);
  probes << _rule.points, corners - 1e-6 * (corners.rowwise() - corners.colwise().mean());
  _probes = mesh::barycentric(probes, dimension);
  _fit = polynomial_projection(dimension, piece_degree, _rule, probes);
}

void AdaptiveMoments::evaluate(const Function& function, std::vector<Piece>& pieces) const {
  const Index count = _probes.rows();
  Points points(std::ssize(pieces) * count, 3);
  for (Index i = 0; i < std::ssize(pieces); ++i)
    points.middleRows(i * count, count) = _probes.lazyProduct(pieces[i].corners);
  const Matrix values = function(points);
  for (Index i = 0; Piece & piece : pieces) {
    const auto own = values.middleRows(i++ * count, count);
    piece.values = own.topRows(_rule.size());
    piece.misfit = piece.share * (_fit.lazyProduct(piece.values) - own).cwiseAbs().maxCoeff();
  }
}

void AdaptiveMoments::refine(const Function& function, std::vector<Piece>& pieces) const {
  const double worst = std::ranges::max(pieces, {}, &Piece::misfit).misfit;
  std::vector<Piece> halves;
  std::erase_if(pieces, [&](const Piece& piece) {
    if (piece.misfit >= worst / 4)
      piece.bisect(halves);
    return piece.misfit >= worst / 4;
  });
  evaluate(function, halves);
  std::ranges::move(halves, std::back_inserter(pieces));
}

std::pair<Quadrature, Matrix> AdaptiveMoments::join(const std::vector<Piece>& pieces) const {
  const Index count = _rule.size();
  Quadrature joint{Points(std::ssize(pieces) * count, 3), Vector(std::ssize(pieces) * count)};
  Matrix all(joint.size(), pieces.front().values.cols());
  for (Index first = 0; const Piece& piece : pieces) {
    joint.points.middleRows(first, count) = _probes.topRows(count).lazyProduct(piece.corners);
    joint.weights.segment(first, count) = piece.share * _rule.weights;
    all.middleRows(first, count) = piece.values;
    first += count;
  }
  return {joint, all};
}

void AdaptiveMoments::correct(const Function& function, const Quadrature& rule, int degree,
                              Matrix& values) const {
  std::vector<Piece> pieces{{reference_corners(_dimension), 1}};
  while (std::ssize(pieces) < _first_pieces) {
    for (const Piece& piece : std::exchange(pieces, {}))
      piece.bisect(pieces);
  }
  evaluate(function, pieces);
  const auto fit_within = [&](double tolerance) {
    double size = 0;
    for (const Piece& piece : pieces)
      size += piece.share * piece.values.cwiseAbs().maxCoeff();
    return std::ranges::max(pieces, {}, &Piece::misfit).misfit <= tolerance * size;
  };

  // A smooth function ends here: no piece shows a jump, and they agree with the rule.
  const auto moments = [&](const Quadrature& by, const Matrix& samples) -> Matrix {
    const Matrix weighted = by.weights.asDiagonal() * samples;
    return mesh::barycentric(by.points, _dimension).transpose().lazyProduct(weighted);
  };
  const auto [first, samples] = join(pieces);
  if (fit_within(jump_tolerance) &&
      (moments(first, samples) - moments(rule, values)).cwiseAbs().maxCoeff() <=
          moment_tolerance * first.weights.dot(samples.cwiseAbs().rowwise().maxCoeff()))
    return;

  for (int round = 0;
       round < most_rounds && std::ssize(pieces) < _most_pieces && !fit_within(moment_tolerance);
       ++round)
    refine(function, pieces);
  const auto [joint, all] = join(pieces);
  values += (polynomial_projection(_dimension, degree, joint, rule.points) * all -
             polynomial_projection(_dimension, degree, rule, rule.points) * values)
                .eval();
}

} // namespace rbno::fem
