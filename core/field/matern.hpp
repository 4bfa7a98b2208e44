#pragma once

#include "rbno/base/random.hpp"
#include "rbno/mesh/mesh.hpp"
#include "rbno/project/project.hpp"

#include <Eigen/SparseCholesky>

#include <deque>

namespace rbno::field {

/// The delta and gamma that give this correlation length and deviation in an unbounded domain.
/// The length is sqrt(8 nu gamma / delta) with nu = alpha - dimension / 2.
project::OperatorCovariance to_operator(project::MaternCovariance matern, double alpha,
                                        int dimension);

/// The inverse of to_operator().
project::MaternCovariance to_matern(project::OperatorCovariance covariance, double alpha,
                                    int dimension);

/// A piecewise linear Gaussian field with mean zero and covariance (delta - gamma Laplace)^-alpha.
/// A Robin term keeps the variance at the boundary near that inside.
class MaternProcess {
public:
  MaternProcess(const mesh::Mesh& mesh, project::OperatorCovariance covariance, double alpha);

  /// Values at the vertices.
  [[nodiscard]] Vector draw(Random& random) const;
  /// The exact variance of draw() at one vertex.
  [[nodiscard]] double variance(Index vertex) const;
  /// The functionals that give the leading Karhunen-Loeve coefficients, up to a common factor
  /// and with a lumped mass matrix; shape (vertices, at most `count`). They are constant on each of
  /// about four times as many clusters of vertices, which makes them cheap to find and to apply.
  [[nodiscard]] Matrix modes(Index count) const;

private:
  using Sparse = Eigen::SparseMatrix<double>;
  using Factor = Eigen::SimplicialLDLT<Sparse>;

  void approximate_power(double power, double largest_eigenvalue);
  /// (M^-1 K)^(-alpha/2) M^-1 load.
  [[nodiscard]] Vector smooth(const Vector& load) const;

  Points _points;
  Sparse _mass;      ///< M
  Sparse _mass_root; ///< Shape (vertices, corners of all cells); times its transpose it is M
  Sparse _operator;  ///< K, divided by delta
  Factor _factor;
  double _scale;     ///< delta^(-alpha/2)
  int _whole_powers; ///< The whole part of alpha / 2
  /// The rest of that power as a sum of weight * (K + shift M)^-1.
  std::deque<Factor> _shifted;
  Vector _weights;
};

} // namespace rbno::field
