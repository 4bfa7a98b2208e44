#pragma once

// The projects that the user opened last, with a picture of each.

#include <QStringList>

namespace rbno::ui {

/// Those that still exist, the latest first.
QStringList recent_files();
void remember_file(const QString& file);

/// Where the picture of a project file is kept. There may be none yet.
QString thumbnail_path(const QString& file);

} // namespace rbno::ui
