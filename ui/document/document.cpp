#include "ui/document/document.hpp"

#include "rbno/store/run_folder.hpp"

#include <QUuid>

namespace rbno::ui {

/// Settings are small, so a step of the history holds all of them, before and after.
class Document::Edit : public QUndoCommand {
public:
  Edit(Document& document, const QString& name, Settings after)
      : QUndoCommand(name), _document(document), _before(document._settings),
        _after(std::move(after)) {}

  void undo() override { show(_before); }
  void redo() override { show(_after); }

  [[nodiscard]] int id() const override { return 0; }
  /// An edit without a name amends the one before.
  bool mergeWith(const QUndoCommand* next) override {
    if (next->text().isEmpty())
      _after = static_cast<const Edit*>(next)->_after;
    return next->text().isEmpty();
  }

private:
  void show(const Settings& settings) {
    _document._settings = settings;
    Q_EMIT _document.changed();
  }

  Document& _document;
  Settings _before;
  Settings _after;
};

void Document::reset(Settings settings, Place place) {
  _settings = std::move(settings);
  _place = std::move(place);
  if (_place.run_folder.empty())
    _place.run_folder =
        _place.file.empty()
            ? data_folder("untitled") / QUuid::createUuid().toString(QUuid::Id128).toStdString()
            : store::default_run_folder(_place.file);
  _history.clear();
  _history.setClean(); // Clearing an empty history does not.
  Q_EMIT replaced();
  Q_EMIT changed();
}

void Document::open(const Source& source) {
  const Settings overridden = load_settings(source.file, source.overrides);
  reset(source.overrides.empty() ? overridden : load_settings(source.file),
        {std::filesystem::absolute(source.file), source.folder});
  edit(tr("Override settings"), [&](Settings& settings) { settings = overridden; });
}

void Document::save(const std::filesystem::path& file) {
  if (const std::filesystem::path copy = save_settings(_settings, file); !copy.empty())
    Q_EMIT noted(tr("The file had comments, which saving drops. It is kept as %1.").arg(qt(copy)));
  _place.file = std::filesystem::absolute(file);
  _history.setClean();
  Q_EMIT saved();
}

void Document::set_run_folder(std::filesystem::path folder) {
  _place.run_folder = std::move(folder);
  Q_EMIT changed();
}

void Document::edit(const QString& name, const Change& change) {
  if (_is_locked)
    return;
  Settings after = _settings;
  change(after);
  if (after != _settings)
    _history.push(new Edit(*this, name, std::move(after)));
}

void Document::amend(const Change& change) {
  if (is_modified() && _history.canUndo() && !_history.canRedo())
    edit({}, change);
}

void Document::restate(Settings settings) {
  _settings = std::move(settings);
  Q_EMIT changed();
}

void Document::set_locked(bool locked) {
  _is_locked = locked;
  Q_EMIT lock_changed();
}

QString Document::title() const {
  if (!_place.file.empty())
    return qt(_place.file.filename());
  return _settings.has("name") ? qt(_settings.text("name")) : tr("Untitled");
}

} // namespace rbno::ui
