#pragma once

// The terms on facets of the conditions that fix no dofs. A Robin condition adds to the loss
//
//     | h^-1/2 sigma n + h^1/2 (u - ambient) |^2,
//
// which has the form of the material law with h for p, and to the energy the squares of the two
// parts. The root of the loss then stays the error in energy. Slip on a slanted face adds heavy
// multiples of (u n)^2 and of the squared shear traction. Functions of the space can meet both
// exactly on a flat face, so nothing locks.

#include "rbno/physics/balance.hpp"
#include "rbno/physics/boundary_data.hpp"
#include "rbno/physics/fine_data.hpp"

namespace rbno::physics {

/// Makes those integrals. What it is given must outlive it.
struct WeakConditions {
  /// Those that go with an integral over the cells, by the kind of its form.
  /// @param order The highest of the functions that they are for
  [[nodiscard]] std::vector<Integrand> integrals(const Integrand& cells, int order) const;

  /// What the ambient values of a load case add to one of those.
  [[nodiscard]] SourceValues ambient_values(const Integrand& integral,
                                            const FineConditions& data) const;

  const DataReader& reader;
  const Conditions& conditions;
  std::shared_ptr<const Materials> materials;
  const Vector& cell_stiffnesses; ///< Dimensionless, at the centre of the distribution
  double friedrichs;              ///< PartConstants::friedrichs; only the loss needs it
};

/// The degree of the rule on those facets.
inline int weak_rule_degree(int order) {
  return 2 * order + 4;
}

} // namespace rbno::physics
