#pragma once

#include <QLabel>

namespace rbno::ui {

/// A label that never reads its text as markup, so it is safe for names that users typed.
inline QLabel* plain_label(const QString& text = {}) {
  auto* label = new QLabel(text);
  label->setTextFormat(Qt::PlainText);
  return label;
}

inline QLabel* heading(const QString& text = {}, double scale = 1) {
  QLabel* label = plain_label(text);
  QFont font = label->font();
  font.setBold(true);
  font.setPointSizeF(font.pointSizeF() * scale);
  label->setFont(font);
  return label;
}

inline QLabel* quiet_label(const QString& text = {}) {
  QLabel* label = plain_label(text);
  QPalette colours = label->palette();
  QColor colour = colours.windowText().color();
  colour.setAlphaF(0.68F);
  colours.setColor(QPalette::WindowText, colour);
  label->setPalette(colours);
  return label;
}

inline QString percent(double share) {
  return QString::number(100 * share, 'g', 3) + "%";
}

} // namespace rbno::ui
