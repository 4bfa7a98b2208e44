#include "ui/document/recent.hpp"

#include "ui/document/project_file.hpp"

#include "rbno/store/hash.hpp"

#include <QFile>
#include <QSettings>

namespace rbno::ui {

QStringList recent_files() {
  QStringList files = QSettings().value("recent").toStringList();
  files.removeIf([](const QString& file) { return !QFile::exists(file); });
  return files;
}

void remember_file(const QString& file) {
  constexpr int most_files = 6;
  QStringList files = recent_files();
  files.removeAll(file);
  files.prepend(file);
  while (files.size() > most_files)
    QFile::remove(thumbnail_path(files.takeLast()));
  QSettings().setValue("recent", files);
}

QString thumbnail_path(const QString& file) {
  return qt(data_folder("thumbnails") / store::hash({file.toStdString()})) + ".png";
}

} // namespace rbno::ui
