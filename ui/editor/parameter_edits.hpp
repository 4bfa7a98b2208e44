#pragma once

// Edits of the parameters. The formulas that name one follow it.

#include "ui/document/settings.hpp"

namespace rbno::ui {

/// Appends one under a name that is new.
void add_parameter(Settings& settings);

/// Why the parameter cannot have this name; empty if it can.
QString refuse_parameter_name(const Settings& settings, int parameter, const Json& name);
void rename_parameter(Settings& settings, int parameter, const std::string& name);
/// Formulas get its central value in its place.
void remove_parameter(Settings& settings, int parameter);

/// A range becomes a mean and a deviation that cover it, or the other way round.
void set_distribution(Settings& settings, int parameter, const std::string& distribution);
/// Whether it is given by a mean and a deviation.
bool has_moments(const Settings& settings, int parameter);

/// Nothing while its name is faulty.
std::optional<project::Parameter> find_parameter(const Settings& settings, int parameter);
/// The keys of the formulas that name it.
std::vector<std::string> uses_of(const Settings& settings, int parameter);

} // namespace rbno::ui
