#pragma once

#include "ui/document/settings.hpp"

#include <QLineEdit>

namespace rbno::ui {

/// What may be typed into an entry.
struct Syntax {
  enum class Kind { text, number, expression, numbers };

  static Syntax text() { return {Kind::text}; }
  static Syntax number() { return {Kind::number}; }
  /// A list, with commas or spaces between.
  static Syntax numbers() { return {Kind::numbers}; }
  static Syntax expression(std::vector<std::string> variables = {}) {
    return {Kind::expression, std::move(variables)};
  }

  Kind kind = Kind::number;
  std::vector<std::string> variables; ///< Beside x, y and z
};

/// A line of text that is checked as it is typed, and entered by Return or by leaving it.
class Entry : public QLineEdit {
  Q_OBJECT

public:
  explicit Entry(Syntax syntax);

  /// Null if it is empty. Text that does not fit the syntax is kept as text, so that the project
  /// cannot run with a value other than the one on the screen.
  [[nodiscard]] Json value() const;
  /// What is wrong with the text, if anything.
  [[nodiscard]] QString complaint() const;
  /// Unless the user is typing.
  void show_text(const QString& shown);

Q_SIGNALS:
  void entered();

protected:
  bool event(QEvent* event) override;

private:
  Syntax _syntax;
  QString _shown;
};

} // namespace rbno::ui
