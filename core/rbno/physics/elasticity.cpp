// -div sigma = f with sigma = E C eps(u). The residuals are (E C)^-1/2 sigma - (E C)^1/2 eps(u),
// div sigma + f and, if asked for, the skew part of sigma. Tensors are flattened row by row.

#include "rbno/physics/physics.hpp"

#include "rbno/project/equation.hpp"

namespace rbno::physics {
namespace {

/// Translations, then rotations.
Matrix rigid_motions(const Point& point, int dimension) {
  Matrix motions = Matrix::Identity(dimension, dimension * (dimension + 1) / 2);
  Index column = dimension;
  for (int i = 0; i < dimension; ++i) {
    for (int j = 0; j < i; ++j, ++column) {
      motions(i, column) = point[j];
      motions(j, column) = -point[i];
    }
  }
  return motions;
}

Matrix stack(std::initializer_list<Matrix> blocks) {
  Matrix whole;
  for (const Matrix& block : blocks) {
    whole.conservativeResize(whole.rows() + block.rows(), block.cols());
    whole.bottomRows(block.rows()) = block;
  }
  return whole;
}

/// As Physics::stress.
/// @param has_transverse Whether sigma_zz follows the flux
Matrix stress_in_space(const project::Elasticity& settings, int dimension, bool has_transverse) {
  Matrix rows = Matrix::Zero(6, dimension * dimension + (has_transverse ? 1 : 0));
  for (int i = 0; i < dimension; ++i) {
    rows(i, i * dimension + i) = 1;
    for (int j = 0; j < i; ++j)
      rows(2 + i + j, i * dimension + j) = rows(2 + i + j, j * dimension + i) = 0.5;
  }
  if (has_transverse)
    rows(2, rows.cols() - 1) = 1;
  else if (dimension == 2 && settings.plane == project::Plane::strain)
    rows.row(2) = settings.poisson_ratio * (rows.row(0) + rows.row(1));
  return rows;
}

/// The von Mises stress: the root of half the squared differences of the normal stresses plus
/// thrice the squared shears.
DerivedField von_mises(const Matrix& stress, int dimension) {
  const Matrix rows = stack({std::sqrt(0.5) * (stress.topRows(3) - stress({1, 2, 0}, Eigen::all)),
                             std::sqrt(3.0) * stress.middleRows(3, dimension == 2 ? 1 : 3)});
  return {"von_mises",
          [rows](const Matrix& sigma) {
            return rows.lazyProduct(Vector::Map(sigma.data(), sigma.size())).norm();
          },
          rows};
}

} // namespace

Physics create(const project::Elasticity& settings, int dimension) {
  require_vector(settings.source, dimension, "physics.source");
  const fem::JetLayout jet{dimension, dimension};
  const int entries = dimension * dimension;

  // Each of these picks its quantity out of the jet.
  Matrix stress = Matrix::Zero(entries, jet.size());
  Matrix strain = stress;
  Matrix divergence = Matrix::Zero(dimension, jet.size());
  Matrix asymmetry(0, jet.size());
  for (int i = 0; i < dimension; ++i) {
    divergence(i, jet.divergence(i)) = 1;
    for (int j = 0; j < dimension; ++j) {
      stress(i * dimension + j, jet.flux(i, j)) = 1;
      strain(i * dimension + j, jet.gradient(i, j)) += 0.5;
      strain(i * dimension + j, jet.gradient(j, i)) += 0.5;
      if (j < i)
        asymmetry =
            stack({asymmetry, stress.row(i * dimension + j) - stress.row(j * dimension + i)});
    }
  }
  const double nu = settings.poisson_ratio;
  stress = project::isotropic_stiffness(nu, settings.plane, dimension, -0.5) * stress;
  strain = project::isotropic_stiffness(nu, settings.plane, dimension, 0.5) * strain;
  const Matrix in_space = stress_in_space(settings, dimension, /*has_transverse=*/false);
  const Matrix skew = std::sqrt(settings.symmetry_weight) *
                      asymmetry.topRows(settings.symmetry_weight > 0 ? asymmetry.rows() : 0);

  return {
      .layout = jet,
      .loss = {stack({stress - strain, divergence, skew}), entries, project::Weighting::energy},
      .norm = {stack({stress, strain, divergence}), Index{2} * entries, project::Weighting::energy},
      .source = settings.source,
      .potential_is_length = true,
      .free_motions = [dimension](const Point& point) { return rigid_motions(point, dimension); },
      .how_to_hold =
          "Add Dirichlet or slip conditions that stop it from sliding along any axis and from "
          "turning.",
      .derived = {von_mises(in_space, dimension)},
      .skew = std::sqrt(0.5) * asymmetry.leftCols(jet.size() / 2),
      .stiffness = 0.5 / (1 + nu),
      .stress = in_space,
  };
}

Physics create_for_materials(project::Elasticity settings, int dimension) {
  settings.poisson_ratio = 0;
  Physics physics = create(settings, dimension);
  physics.has_transverse_stress = dimension == 2 && settings.plane == project::Plane::strain;
  physics.stress = stress_in_space(settings, dimension, physics.has_transverse_stress);
  physics.derived = {von_mises(physics.stress, dimension)};
  return physics;
}

} // namespace rbno::physics
