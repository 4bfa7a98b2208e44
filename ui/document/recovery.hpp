#pragma once

#include "ui/document/document.hpp"

#include <QDateTime>
#include <QLockFile>

namespace rbno::ui {

/// What a Studio that did not close had not saved.
struct Draft {
  std::filesystem::path record;
  Settings settings;
  Place place;
  QString title;
  QDateTime time;
};

/// Keeps a copy of a document's unsaved settings in the user's data folder, from each edit until
/// they are saved or given up. The copy also leads to the run of a project without a file. A lock
/// tells other Studios that the copy is in use.
class Recovery : public QObject {
public:
  explicit Recovery(Document& document);
  /// Removes the copy: closing has asked what to do with the changes.
  ~Recovery() override;

  /// The newest first.
  [[nodiscard]] static std::vector<Draft> find_drafts();
  /// Makes the draft the open, modified project.
  void restore(const Draft& draft);
  static void discard(const Draft& draft);

private:
  void update();

  Document& _document;
  std::filesystem::path _record;
  QLockFile _lock;
  bool _has_failed = false;
};

/// Whether this is the run folder of a project that was never saved.
bool is_untitled_run(const std::filesystem::path& folder);
/// Removes such a folder, and leaves any other alone.
void discard_untitled_run(const std::filesystem::path& folder);

} // namespace rbno::ui
