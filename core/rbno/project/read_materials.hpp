#pragma once

#include "rbno/project/equation.hpp"

namespace rbno::project {

Material read_material(const Setting& entry, const Equation& equation,
                       const std::vector<Material>& earlier = {});
std::vector<Material> read_materials(const Setting& section, const Equation& equation);

} // namespace rbno::project
