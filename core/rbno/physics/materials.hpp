#pragma once

#include "rbno/fem/simplices.hpp"
#include "rbno/physics/conditions.hpp"
#include "rbno/project/equation.hpp"

namespace rbno::physics {

/// For each cell, the index of its material in the project.
/// @throws InputError for an unknown group, a cell without a material, and a material without a
/// cell
std::vector<std::int32_t> assign_materials(const project::Project& project, const mesh::Mesh& mesh);

/// All that resists a load beside the field: the stiffness of each material, and the coefficient
/// of each Robin condition. Threads may share it.
class Materials {
public:
  /// @param length The unit of the dimensionless mesh
  /// @throws InputError unless each stiffness is positive definite over its cells and over the
  /// parameters' ranges
  Materials(const project::Project& project, const mesh::Mesh& mesh, const Conditions& conditions,
            double length);

  /// One for each material; none unless the project uses_materials().
  [[nodiscard]] const std::vector<project::MaterialLaw>& laws() const { return _laws; }
  /// For each cell, the index of its law.
  [[nodiscard]] const std::vector<std::int32_t>& owners() const { return _owners; }
  [[nodiscard]] std::vector<std::int32_t> cells_of(Index law) const;

  /// Those of the laws, and then those of the Robin conditions.
  [[nodiscard]] const std::vector<project::Stiffness>& stiffnesses() const { return _stiffnesses; }
  [[nodiscard]] std::int32_t stiffness_of_boundary(Index boundary) const {
    return _of_boundaries.at(boundary);
  }

  /// Those of its cells or facets.
  [[nodiscard]] const Points& centres(Index stiffness) const { return _centres[stiffness]; }

  [[nodiscard]] double length() const { return _length; }
  [[nodiscard]] const project::Parameters& parameters() const { return _parameters; }
  /// Values of the parameters that cover what one stiffness can be; shape (parameters, count).
  [[nodiscard]] Matrix cover(Index stiffness, Index count) const;

  /// The modulus at the centre of each cell.
  [[nodiscard]] Vector moduli(const Vector& parameters) const;

  /// The largest factor by which some strain's energy is less than at the parameters' centre.
  [[nodiscard]] double softening(const Vector& parameters) const;
  /// The largest that is within their ranges.
  [[nodiscard]] double most_softening() const { return _most_softening; }

private:
  /// Also checks it.
  void add(const project::Stiffness& stiffness, const fem::Simplices& domain);
  /// @param parameters Shape (parameters, samples)
  [[nodiscard]] double softening_of(Index stiffness, const Matrix& parameters) const;

  project::Parameters _parameters;
  double _length;
  std::vector<project::MaterialLaw> _laws;
  std::vector<std::int32_t> _owners;
  std::vector<project::Stiffness> _stiffnesses;
  std::vector<Points> _centres; ///< Of the cells or the facets of each stiffness
  std::map<Index, std::int32_t> _of_boundaries;
  double _most_softening = 1;
};

} // namespace rbno::physics
