#pragma once

#include "ui/panels/form.hpp"

namespace rbno::ui {

/// The rows of one entry of `materials`: its name, its place and its properties.
/// @param mesh Null if there is none yet
void build_material_rows(Form& form, int material, const mesh::Mesh* mesh, int dimension);

/// Stands for all that decides those rows.
std::string material_outline(const Settings& settings, int material, const mesh::Mesh* mesh);

} // namespace rbno::ui
