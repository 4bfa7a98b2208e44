#pragma once

#include "ui/document/recovery.hpp"

#include <QScrollArea>

namespace rbno::ui {

/// The first thing that the user sees: ways to begin, unsaved work from a crash, recent projects
/// and the examples.
class StartPage : public QScrollArea {
  Q_OBJECT

public:
  /// @param beginnings Shown as buttons
  explicit StartPage(QList<QAction*> beginnings);

Q_SIGNALS:
  void file_chosen(const QString& file);
  void example_chosen(const rbno::ui::Settings& settings);
  void draft_chosen(const rbno::ui::Draft& draft);

protected:
  void showEvent(QShowEvent* event) override;

private:
  void fill();
  [[nodiscard]] QWidget* make_offer(const Draft& draft);

  QList<QAction*> _beginnings;
};

} // namespace rbno::ui
