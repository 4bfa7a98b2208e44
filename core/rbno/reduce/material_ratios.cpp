#include "rbno/reduce/material_ratios.hpp"

#include "rbno/base/shapes.hpp"
#include "rbno/physics/stiffness_evaluator.hpp"

#include <Eigen/Eigenvalues>

#include <map>

namespace rbno::reduce {
namespace {

constexpr Index longest_direction = 9;

/// R = F'F, where F is this.
Matrix relative_root(const physics::StiffnessEvaluator& evaluator, Index point, Index sample) {
  return evaluator.root(point, sample)
      .of_potential.lazyProduct(evaluator.root(point, 0).of_flux.transpose());
}

} // namespace

Channels find_channels(const physics::Materials& materials, Index stiffness) {
  constexpr double tolerance = 1e-7;
  physics::StiffnessEvaluator evaluator(materials.stiffnesses()[stiffness]);
  if (!evaluator.shape_depends_on_sample() || materials.centres(stiffness).rows() == 0)
    return {{Matrix()}};
  const Matrix samples = materials.cover(stiffness, 32);
  evaluator.evaluate(materials.centres(stiffness).topRows(1), samples);
  std::vector<Matrix> all;
  Matrix mixture = 0 * relative_root(evaluator, 0, 0);
  Random random(0, Stream::checks, 0);
  for (Index sample = 0; sample < samples.cols(); ++sample) {
    const Matrix root = relative_root(evaluator, 0, sample);
    all.emplace_back(root.transpose().lazyProduct(root).normalized());
    mixture += random.uniform() * all.back();
  }

  // A random mixture tells apart whatever eigenspaces any of them does.
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> eigen(mixture);
  const Vector& values = eigen.eigenvalues();
  Channels channels{.are_exact = !evaluator.shape_depends_on_position()};
  for (Index first = 0, end = 1; first < values.size(); ++end) {
    if (end < values.size() && values[end] - values[first] < tolerance * values[end])
      continue;
    const Matrix& space =
        channels.spaces.emplace_back(eigen.eigenvectors().middleCols(first, end - first));
    for (const Matrix& matrix : all) {
      const Matrix image = matrix.lazyProduct(space);
      if ((image - space.col(0).dot(image.col(0)) * space).norm() > tolerance)
        channels.are_exact = false;
    }
    first = end;
  }
  return channels;
}

bool can_tabulate(const physics::Materials* materials) {
  for (Index i = 0; materials != nullptr && i < std::ssize(materials->stiffnesses()); ++i) {
    if (!find_channels(*materials, i).are_exact)
      return false;
  }
  return true;
}

Eigen::RowVectorXd make_place(Index stiffness, const Point& point, const Matrix& channel) {
  Eigen::RowVectorXd place = Eigen::RowVectorXd::Zero(4 + longest_direction);
  place.head<4>() << static_cast<double>(stiffness), point;
  if (channel.size() > 0)
    place.segment(4, channel.rows()) = channel.col(0);
  return place;
}

Matrix material_ratios(const physics::Materials& materials, const Matrix& places,
                       const Matrix& parameters) {
  require_shapes(places.cols() == 4 + longest_direction &&
                 places.col(0).maxCoeff() < static_cast<double>(materials.stiffnesses().size()));
  std::map<Index, std::vector<Index>> by_stiffness;
  for (Index row = 0; row < places.rows(); ++row) {
    if (places(row, 0) >= 0)
      by_stiffness[static_cast<Index>(places(row, 0))].push_back(row);
  }
  Matrix samples(parameters.rows(), 1 + parameters.cols());
  samples << project::centre_of(materials.parameters()), parameters;
  Matrix ratios = Matrix::Ones(parameters.cols(), places.rows());
  for (const auto& [stiffness, rows] : by_stiffness) {
    physics::StiffnessEvaluator evaluator(materials.stiffnesses()[stiffness]);
    evaluator.evaluate(places(rows, Eigen::seqN(1, 3)), samples);
    for (Index i = 0; i < ratios.rows(); ++i) {
      Matrix root;
      for (Index point = 0; const Index row : rows) {
        ratios(i, row) = evaluator.modulus(point, i + 1) / evaluator.modulus(point, 0);
        if (evaluator.shape_depends_on_sample()) {
          if (point == 0 || evaluator.shape_depends_on_position())
            root = relative_root(evaluator, point, i + 1);
          ratios(i, row) *=
              root.lazyProduct(places.row(row).segment(4, root.cols()).transpose()).squaredNorm();
        }
        ++point;
      }
    }
  }
  return ratios;
}

} // namespace rbno::reduce
