#include "ui/document/recovery.hpp"

#include "rbno/store/json_file.hpp"

#include <QDir>
#include <QUuid>

namespace rbno::ui {
namespace {

QString lock_of(const std::filesystem::path& record) {
  return qt(record) + ".lock";
}

} // namespace

Recovery::Recovery(Document& document)
    : _document(document),
      _record(data_folder("recovery") /
              (QUuid::createUuid().toString(QUuid::Id128).toStdString() + ".json")),
      _lock(lock_of(_record)) {
  connect(&document.history(), &QUndoStack::indexChanged, this, &Recovery::update);
  connect(&document.history(), &QUndoStack::cleanChanged, this, &Recovery::update);
  connect(&document, &Document::changed, this, &Recovery::update);
  connect(&document, &Document::lock_changed, this, &Recovery::update);
}

Recovery::~Recovery() {
  QFile::remove(qt(_record));
}

void Recovery::update() {
  const std::filesystem::path& run = _document.place().run_folder;
  const bool has_loose_run =
      is_untitled_run(run) && (_document.is_locked() || QFile::exists(qt(run)));
  if (!_document.is_modified() && !has_loose_run) {
    QFile::remove(qt(_record));
    _lock.unlock();
    return;
  }
  try {
    if (!_lock.isLocked())
      _lock.tryLock();
    store::write_json(_record, {{"settings", _document.settings().json()},
                                {"file", _document.place().file},
                                {"run_folder", _document.place().run_folder},
                                {"title", _document.title().toStdString()}});
  } catch (const std::exception& error) {
    if (!std::exchange(_has_failed, true))
      Q_EMIT _document.noted(tr("Unsaved changes would not survive a crash: %1").arg(error.what()));
  }
}

std::vector<Draft> Recovery::find_drafts() {
  std::vector<Draft> drafts;
  const QDir folder(qt(data_folder("recovery")));
  for (const QFileInfo& file : folder.entryInfoList({"*.json"}, QDir::Files, QDir::Time)) {
    const std::filesystem::path path = file.filePath().toStdString();
    QLockFile lock(lock_of(path));
    lock.setStaleLockTime(0); // Only the end of its process frees a lock.
    const Settings record(store::read_json(path));
    if (record.at("settings").is_object() && lock.tryLock())
      drafts.push_back({path,
                        Settings(record.at("settings")),
                        {record.text("file"), record.text("run_folder")},
                        qt(record.text("title")),
                        file.lastModified()});
  }
  return drafts;
}

void Recovery::restore(const Draft& draft) {
  _document.reset(draft.settings, draft.place);
  _document.history().resetClean();
  if (!_has_failed)
    QFile::remove(qt(draft.record));
}

void Recovery::discard(const Draft& draft) {
  discard_untitled_run(draft.place.run_folder);
  QFile::remove(qt(draft.record));
}

bool is_untitled_run(const std::filesystem::path& folder) {
  return folder.parent_path() == data_folder("untitled");
}

void discard_untitled_run(const std::filesystem::path& folder) {
  std::error_code ignored;
  if (is_untitled_run(folder))
    std::filesystem::remove_all(folder, ignored);
}

} // namespace rbno::ui
