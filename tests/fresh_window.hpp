#pragma once

#include "studio_driver.hpp"

#include <QDropEvent>
#include <QMimeData>

namespace rbno::test {

/// The base of tests that each start with a new Studio in an empty home.
class FreshWindow : public QObject {
  Q_OBJECT

protected:
  using Step = ui::Step;

  /// Opens a copy of a project of the source tree, with the overrides saved in it.
  std::filesystem::path open_copy(const std::string& project, const Overrides& overrides = {}) {
    std::filesystem::path copy = _scratch->path("copy.json");
    ui::save_settings(ui::load_settings(source_path(project), overrides), copy);
    _user->open({copy});
    return copy;
  }

  void restart() {
    _user.reset();
    _user = std::make_unique<Driver>(_scratch->path("home"));
  }

  void drop(const std::filesystem::path& file) {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(ui::qt(file))});
    QDragEnterEvent enter({500, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent release({500, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(_user->window().windowHandle(), &enter);
    QApplication::sendEvent(_user->window().windowHandle(), &release);
    _user->settle();
  }

  [[nodiscard]] QString dump(const std::string& key) const {
    return ui::qt(_user->settings().at(key).dump());
  }

  std::unique_ptr<Scratch> _scratch;
  std::unique_ptr<Driver> _user;

private Q_SLOTS:
  void init() {
    _scratch = std::make_unique<Scratch>();
    restart();
  }

  void cleanup() {
    ui::apply_theme(false);
    _user.reset();
  }
};

} // namespace rbno::test
