// Isotropic linear elasticity, with the weight of the material and its thermal expansion.

#include "rbno/project/equation.hpp"

#include <cmath>

namespace rbno::project {
namespace {

Expression poisson_ratio_of(const MaterialSettings& material) {
  const auto& physics = std::get<Elasticity>(material.project.physics);
  if (material.property("poisson_ratio") == nullptr) {
    if (const auto* formula = material.setting("poisson_ratio"))
      return formula->front();
    if (physics.has_poisson_ratio)
      return Expression(physics.poisson_ratio, "physics.poisson_ratio");
  }
  return material.require("poisson_ratio", ", and neither has the physics")[0];
}

MaterialLaw elastic_law(const MaterialSettings& material) {
  const int dimension = material.dimension;
  const Plane plane = std::get<Elasticity>(material.project.physics).plane;
  const Expression modulus = material.modulus("youngs_modulus")[0];
  const Expression nu = poisson_ratio_of(material);
  const auto shape = [=](const Vector& ratio) {
    return ratio[0] > -1 && ratio[0] < 0.5 ? isotropic_stiffness(ratio[0], plane, dimension)
                                           : Matrix();
  };
  MaterialLaw law{
      {modulus, {nu}, shape, "Young's modulus", "Poisson's ratio must lie between -1 and 0.5"}};
  if (const auto* gravity = material.setting("gravity")) {
    for (const Expression& acceleration : *gravity)
      law.source.push_back(acceleration *
                           material.require("density", ", which physics.gravity needs")[0]);
  }
  if (const auto* temperature = material.setting("temperature"))
    law.strain = temperature->front() *
                 material.require("expansion", ", which physics.temperature needs")[0];
  if (dimension == 2 && plane == Plane::strain) {
    // What the material may not expand along z, it expands the more in the plane.
    law.transverse = {nu, law.strain * modulus.within("-{}")};
    law.strain = law.strain * nu.within("1+{}");
  }
  return law;
}

const bool has_elasticity = Equations::add({
    .name = "elasticity",
    .is_elastic = true,
    .settings = {{"poisson_ratio", "Poisson's ratio", {}, Key::Role::material},
                 {"gravity", "Gravity", {"m/s²", "mm/s²"}, Key::Role::load, Key::Shape::vector},
                 {"temperature", "Temperature rise", {"K", "K"}}},
    .properties = {{"youngs_modulus", "Young's modulus", {"Pa", "MPa"}, Key::Role::material},
                   {"poisson_ratio", "Poisson's ratio", {}, Key::Role::material},
                   {"expansion", "Thermal expansion", {"1/K", "1/K"}},
                   {"density", "Density", {"kg/m³", "t/mm³"}}},
    .law = elastic_law,
});

} // namespace

Matrix isotropic_stiffness(double poisson_ratio, Plane plane, int dimension, double power) {
  const double nu = poisson_ratio;
  const bool thin = dimension == 2 && plane == Plane::stress;
  const double two_mu = 1 / (1 + nu);
  const double lambda = thin ? nu / (1 - nu * nu) : nu / ((1 + nu) * (1 - 2 * nu));
  const Vector identity = Matrix::Identity(dimension, dimension).reshaped();
  const Matrix volumetric = identity * identity.transpose() / dimension;
  const Matrix deviatoric = Matrix::Identity(identity.size(), identity.size()) - volumetric;
  return std::pow(two_mu, power) * deviatoric +
         std::pow(two_mu + dimension * lambda, power) * volumetric;
}

} // namespace rbno::project
