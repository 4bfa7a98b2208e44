#pragma once

#include "ui/panels/form.hpp"

namespace rbno::ui {

/// Stands for all that decides the rows below and their defaults.
std::string network_outline(const Settings& settings);

/// The rows for the network and its training.
void build_network_form(Form& form, const Settings& settings);

} // namespace rbno::ui
