#pragma once

#include "ui/document/project_file.hpp"

#include <QUndoStack>

namespace rbno::ui {

/// Where a project is kept.
struct Place {
  std::filesystem::path file; ///< Empty until it is first saved
  std::filesystem::path run_folder;
};

/// The open project's settings and their history. Every change of meaning goes through edit().
class Document : public QObject {
  Q_OBJECT

public:
  using Change = std::function<void(Settings&)>;

  /// Starts a new history. Without a file the project gets a run folder of its own.
  void reset(Settings settings, Place place = {});
  /// Overrides become the first edit.
  /// @throws InputError, leaving the open project as it was
  void open(const Source& source);
  /// @throws std::exception, leaving the project modified
  void save(const std::filesystem::path& file);
  void set_run_folder(std::filesystem::path folder);

  /// One step of the history, unless it changes nothing or the document is locked.
  void edit(const QString& name, const Change& change);
  /// Makes a change part of the last step.
  void amend(const Change& change);
  /// Takes settings that mean the same as the present ones. That is no step of the history.
  void restate(Settings settings);
  /// Nothing can be edited during a run.
  void set_locked(bool locked);

  [[nodiscard]] const Settings& settings() const { return _settings; }
  [[nodiscard]] const Place& place() const { return _place; }
  [[nodiscard]] QString title() const;
  [[nodiscard]] bool is_open() const { return !_place.run_folder.empty(); }
  [[nodiscard]] bool is_modified() const { return !_history.isClean(); }
  [[nodiscard]] bool is_locked() const { return _is_locked; }
  [[nodiscard]] QUndoStack& history() { return _history; }

Q_SIGNALS:
  /// Another project has taken this one's place. changed() follows.
  void replaced();
  /// The settings or the run folder.
  void changed();
  void saved();
  void lock_changed();
  /// Something for the log.
  void noted(const QString& note);

private:
  class Edit;

  Settings _settings;
  Place _place;
  bool _is_locked = false;
  QUndoStack _history;
};

} // namespace rbno::ui
