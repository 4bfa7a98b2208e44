#pragma once

#include "ui/figures/part.hpp"

namespace rbno::ui {

/// Where each quantity is taken, in its colour. Those with a fault are left out.
/// @param field May be null
/// @param selected Its region lies on top of the others
Figure quantities_figure(const std::shared_ptr<const Part>& part, const field::Field* field,
                         const Settings& settings, int selected);

} // namespace rbno::ui
