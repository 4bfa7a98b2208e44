#pragma once

// Plain widgets in the Studio's style. resources/style.qss gives each kind its look.

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QSlider>

#include <functional>

namespace rbno::ui {

/// Its text is never taken for HTML, since it may be the user's.
/// @param kind `quiet`, `error`, `heading`, `title`, `hint`, `alarm`, `rough`, `poor` or none
QLabel* make_label(const QString& text = {}, const char* kind = "");
/// The same, wrapped at the width that it is given.
QLabel* make_paragraph(const QString& text = {}, const char* kind = "");

QPushButton* make_button(const QString& name, const QString& text, const QString& tip,
                         const std::function<void()>& action, const QIcon& icon = {});

/// It ignores the wheel, so that scrolling past it changes nothing.
QComboBox* make_menu(const QString& name, const QString& tip);

/// Replaces a menu's items, and keeps the chosen one if it is among them.
void fill_menu(QComboBox& menu, const QStringList& items);

/// Horizontal; it ignores the wheel too.
QSlider* make_slider(const QString& name, const QString& tip, int low, int high);

/// Widgets in a row or a column without gaps, each with its share of the room to spare.
QWidget* stack_up(QBoxLayout::Direction direction,
                  std::initializer_list<std::pair<QWidget*, int>> parts);

/// Sets a tooltip that wraps.
void set_tip(QWidget& widget, const QString& tip);
/// Sets a property that the style sheet depends on.
void set_style(QWidget& widget, const char* property, const QVariant& value);

/// With separators between thousands.
QString format_count(qint64 count);

} // namespace rbno::ui
