#pragma once

// Rows for the keys that the engine's conditions and equations list.

#include "ui/panels/form.hpp"

namespace rbno::ui {

/// @param section The key of what has it, such as `materials[1]`
/// @param fallback What it stands for while it is empty
void build_key_rows(Form& form, const std::string& section, const project::Key& key, int dimension,
                    const QString& fallback = {});

/// Stands for all that decides the rows of these keys.
std::string keys_outline(const Settings& settings, const std::string& section,
                         std::span<const project::Key> keys);

} // namespace rbno::ui
