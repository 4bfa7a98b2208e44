#pragma once

#include "ui/theme/theme.hpp"

#include <QIcon>

namespace rbno::ui {

/// A drawing of resources/icons, sharp at any size, in a colour of whichever theme is current.
QIcon themed_icon(const QString& name, QColor Theme::*colour = &Theme::text);

/// The same in one of the theme's series colours.
QIcon series_icon(const QString& name, int series);

} // namespace rbno::ui
