#pragma once

// Names and numbers with the project's units.

#include "ui/document/settings.hpp"

#include "rbno/pipeline/simulation.hpp"
#include "rbno/project/units.hpp"

namespace rbno::ui {

project::UnitSymbols symbols_of(const pipeline::Simulation& simulation);
project::UnitSymbols symbols_of(const Settings& settings, int dimension);
/// Empty in a project without units.
std::string unit_of(const project::Key& key, const Settings& settings);

/// "Stress, MPa"; the name alone if the unit is empty.
QString axis_label(const QString& name, const std::string& unit);
/// "12 MPa"; likewise.
QString with_unit(const QString& number, const std::string& unit);

/// "Diffusivity" or "Young's modulus".
QString coefficient_name(bool is_elastic);
/// With materials, the name of their first property.
QString coefficient_name(const Settings& settings);
/// The same with its unit.
QString coefficient_label(const pipeline::Simulation& simulation);

} // namespace rbno::ui
