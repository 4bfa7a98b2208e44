#include "ui/panels/entry.hpp"

#include "ui/document/faults.hpp"

#include "rbno/base/error.hpp"
#include "rbno/project/expression.hpp"

#include <QDir>
#include <QKeyEvent>

namespace rbno::ui {
namespace {

/// The same in every locale, like the expressions beside it.
std::optional<double> read_number(QString text) {
  bool is_number = false;
  const double value = text.replace(u'−', '-').toDouble(&is_number);
  return is_number && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// The text itself unless each of its words is a number.
Json read_numbers(const QString& text) {
  Json numbers = Json::array();
  for (const QString& word : QString(text).replace(',', ' ').split(' ', Qt::SkipEmptyParts)) {
    const std::optional<double> number = read_number(word);
    if (!number)
      return text.toStdString();
    numbers.push_back(tidy(*number, 17));
  }
  return numbers;
}

} // namespace

Entry::Entry(Syntax syntax) : _syntax(std::move(syntax)) {
  setMinimumWidth(40);
  connect(this, &QLineEdit::editingFinished, this, [this] {
    if (!isModified())
      return;
    setModified(false);
    Q_EMIT entered();
  });
}

Json Entry::value() const {
  const QString typed = text().trimmed();
  if (typed.isEmpty())
    return {};
  if (_syntax.kind == Syntax::Kind::numbers)
    return read_numbers(typed);
  const std::optional<double> number = read_number(typed);
  return number && _syntax.kind != Syntax::Kind::text ? tidy(*number, 17)
                                                      : Json(typed.toStdString());
}

QString Entry::complaint() const {
  if (!value().is_string() || _syntax.kind == Syntax::Kind::text)
    return {};
  if (_syntax.kind == Syntax::Kind::numbers)
    return tr("Give numbers with commas between them.");
  if (_syntax.kind == Syntax::Kind::number)
    return text().contains(',') ? tr("Write decimals with a point, and no commas.")
                                : tr("This is not a number. Give one such as 0.5 or 2e-3.");
  try {
    std::ignore =
        project::Expression(value().get<std::string>(), "", _syntax.variables, _parameters);
  } catch (const InputError& error) {
    return to_fault(error).message;
  }
  return {};
}

void Entry::show_text(const QString& shown) {
  _shown = shown;
  if (isModified() || text() == shown)
    return;
  setText(shown);
  if (!QDir::isAbsolutePath(shown)) // Of a path, the end says most.
    setCursorPosition(0);
}

void Entry::allow(project::Parameters parameters) {
  _parameters = std::make_shared<const project::Parameters>(std::move(parameters));
}

bool Entry::event(QEvent* event) {
  if (event->type() == QEvent::ShortcutOverride || event->type() == QEvent::KeyPress) {
    const auto* key = static_cast<QKeyEvent*>(event);
    // With nothing typed, these belong to the project's history.
    if (!isModified() && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo)))
      return false;
    if (event->type() == QEvent::KeyPress && key->key() == Qt::Key_Escape) {
      setText(_shown);
      Q_EMIT textEdited(_shown);
    }
  }
  return QLineEdit::event(event);
}

} // namespace rbno::ui
