#pragma once

// Readers of the four sections that state the problem.

#include "rbno/project/project.hpp"
#include "rbno/project/setting.hpp"

namespace rbno::project {

Geometry read_geometry(const Setting& section, const std::filesystem::path& folder);
Geometry read_sketch(const Setting& section, const std::filesystem::path& folder);
Physics read_physics(const Setting& section);
/// The loss that the section `physics` names, or asks for by the plain weighting.
std::optional<LossType> read_loss(const Setting& physics);
/// A formula that does not depend on the position, such as a whole force.
Expression read_total(const Setting& setting);
Boundary read_boundary(const Setting& entry);
std::vector<Boundary> read_boundaries(const Setting& section);
Field read_field(const Setting& section);

/// A name that none of the `earlier` entries of its list has.
template <typename Named>
std::string read_unique_name(const Setting& setting, const std::vector<Named>& earlier) {
  for (const Named& other : earlier) {
    if (other.name == setting.name())
      setting.refuse("the name '" + other.name + "' is used twice", "Give each entry its own.");
  }
  return setting.name();
}

} // namespace rbno::project
