#pragma once

// Edits of the conditions. The Studio calls a condition with its segments a group.

#include "ui/document/settings.hpp"

namespace rbno::ui {

using Segments = std::vector<std::string>;

/// The last group that has the segment.
std::optional<int> group_of(const Settings& settings, const std::string& segment);

/// Takes segments out of their groups and puts them in `group`, if one is given. A group that this
/// leaves empty is deleted.
void move_segments(Settings& settings, const Segments& segments, std::optional<int> group);

/// Makes the segments a new, last group, whose value is zero.
/// @param type `dirichlet` or `neumann`
void add_group(Settings& settings, const Segments& segments, const std::string& type,
               int dimension);

/// Changes the equation. The groups stay; their values mean nothing in the other and become zero.
void set_physics(Settings& settings, const std::string& type, int dimension);

} // namespace rbno::ui
