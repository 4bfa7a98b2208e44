#pragma once

#include "rbno/project/equation.hpp"

namespace rbno::project {

/// The equation that the section `physics` names.
const Equation& read_equation(const Setting& section);

/// Sets all that a project takes from that section.
void read_physics(const Setting& section, Project& project);

} // namespace rbno::project
