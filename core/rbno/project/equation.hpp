#pragma once

// Every physics has the form
//
//     -div sigma = f,    sigma = p C (grad u - strain I),
//
// where p is the project's field and C is symmetric and positive definite. u is one number, or a
// displacement of whose gradient only the symmetric part counts. A physics says what C, f and the
// strain are for a material.

#include "rbno/project/project.hpp"
#include "rbno/project/registry.hpp"

#include <functional>

namespace rbno::project {

/// C = modulus * shape(arguments).
struct Stiffness {
  Expression modulus{1.0}; ///< It must be positive
  std::vector<Expression> arguments;
  /// From the arguments' values to a matrix that acts on grad u, flattened row by row. It is empty
  /// for values that are not allowed. Null stands for the identity.
  std::function<Matrix(const Vector&)> shape;
  std::string name;        ///< Of the modulus, for messages: "the conductivity"
  std::string requirement; ///< What the arguments must be, as the cause of an error
};

/// In plane strain, sigma_zz = ratio * (sigma_xx + sigma_yy) + p * offset.
struct TransverseLaw {
  Expression ratio;
  Expression offset;
};

struct MaterialLaw {
  Stiffness stiffness;
  std::vector<Expression> source; ///< f: one per component, or none
  Expression strain;              ///< What the material does without stress
  std::optional<TransverseLaw> transverse;
};

/// One material of a project, as an Equation reads it.
struct MaterialSettings {
  /// Null if it is not given.
  [[nodiscard]] const std::vector<Expression>* property(const std::string& name) const;
  /// @param reason Goes on from "the material has no NAME", and may be empty
  /// @throws InputError if it is not given
  [[nodiscard]] const std::vector<Expression>& require(const std::string& name,
                                                       std::string_view reason = {}) const;
  /// The same for the property that the field multiplies. If no material has it, it is 1.
  [[nodiscard]] std::vector<Expression> modulus(const std::string& name) const;
  /// One of the Equation's keys of `physics`; null if it is not given.
  /// @throws InputError for a list that does not have one entry per axis
  [[nodiscard]] const std::vector<Expression>* setting(const std::string& name) const;

  const Project& project;
  const Material& material;
  std::string key; ///< Such as `materials[1]`
  int dimension;
};

/// A `physics.type`. Each is a file in equations/.
struct Equation {
  std::string name;
  bool is_elastic;             ///< Whether u is a displacement, and not a single number
  std::vector<Key> settings;   ///< Its own keys of `physics`, which may be left out
  std::vector<Key> properties; ///< Those of a material
  /// @throws InputError
  MaterialLaw (*law)(const MaterialSettings& material);
};

using Equations = Registry<Equation>;

const Equation& equation_of(const Project& project);

/// Whether C comes from the Equation's law. Otherwise the field alone is the material.
bool uses_materials(const Project& project);

/// The numbers of the parameters that some key of this role has, ascending.
std::vector<Index> parameters_in(const Project& project, Key::Role role);

/// A power of the stiffness of an isotropic material with the modulus 1. That is 2 mu on tensors
/// without trace, and 2 mu + d lambda on multiples of the identity.
Matrix isotropic_stiffness(double poisson_ratio, Plane plane, int dimension, double power = 1);

} // namespace rbno::project
