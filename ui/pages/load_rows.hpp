#pragma once

// Rows for what acts on the part: within it, at points, and on its boundary.

#include "ui/panels/form.hpp"

namespace rbno::ui {

/// Sources, the equation's own loads, and the thickness.
void build_body_loads(Form& form, int dimension);

void build_point_source(Form& form, int source, int dimension);

/// Those of a group's values, whatever its type.
void build_condition_values(Form& form, int group, int dimension);

} // namespace rbno::ui
