#pragma once

#include "ui/project_commands.hpp"

#include <QMainWindow>

class QPushButton;
class QSplitter;
class QStackedWidget;

namespace rbno::ui {

class Page;
class ResultsPage;
class StepList;

class MainWindow : public QMainWindow {
  Q_OBJECT

public:
  MainWindow();
  ~MainWindow() override;

  [[nodiscard]] Workspace& workspace() { return _workspace; }
  [[nodiscard]] ProjectCommands& commands() { return _commands; }
  void show_step(Step step);

protected:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;
  /// Keeps the key for Export from text fields, which under X11 take it for "end of line".
  bool eventFilter(QObject* receiver, QEvent* event) override;

private:
  /// An action that first enters whatever is being typed.
  QAction* add_command(QMenu& menu, const QString& name, const QString& text, const QString& tip,
                       const QList<QKeySequence>& keys, const std::function<void()>& command);
  [[nodiscard]] QAction* command(const QString& name) const { return findChild<QAction*>(name); }
  void add_file_menu();
  void add_edit_and_run_menus();
  void add_view_and_help_menus();
  void add_tool_bar();
  [[nodiscard]] QWidget* make_editor();
  void follow_workspace();
  void show_state();
  void show_export();

  Workspace _workspace;
  ProjectCommands _commands{_workspace, *this};
  QStackedWidget* _screens;
  StepList* _steps = nullptr;
  QList<Page*> _pages;
  ResultsPage* _results = nullptr;
  QList<QSplitter*> _splitters;
  /// A project that opens with its run finished goes straight to its results.
  bool _is_fresh = false;
};

} // namespace rbno::ui
