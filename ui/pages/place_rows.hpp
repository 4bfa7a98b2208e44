#pragma once

#include "ui/panels/form.hpp"

namespace rbno::ui {

/// Rows for where a material or a quantity is: the whole part, a formula, a group or a boundary.
/// @param key That of the material or the quantity
/// @param formula What a new formula starts as
void build_place_rows(Form& form, const std::string& key, const QString& label, const QString& tip,
                      const std::string& formula, const std::vector<std::string>& groups,
                      const std::vector<std::string>& boundaries = {});

/// Stands for all of the entry that decides those rows.
std::string place_outline(const Settings& settings, const std::string& key);

} // namespace rbno::ui
