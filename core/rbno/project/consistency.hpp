#pragma once

#include "rbno/project/project.hpp"

namespace rbno::project {

/// @throws InputError for settings that are each sound, but do not go together
void require_consistent(const Project& project);

/// @param feature Goes before "needs the balanced loss"
/// @throws InputError naming `key`, if the project has the paper's loss
void require_balanced_loss(const Project& project, const std::string& key,
                           std::string_view feature);

/// The names of a piecewise field's regions; none for a Gaussian field.
std::vector<std::string> region_names(const Project& project);

/// What Sobol indices are for: those, the parameters, and beside parameters a Gaussian "field".
std::vector<std::string> input_names(const Project& project);

/// How many regions and parameters change the material.
Index count_material_inputs(const Project& project);

} // namespace rbno::project
