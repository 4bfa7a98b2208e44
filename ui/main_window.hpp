#pragma once

#include "ui/document/document.hpp"

#include <QMainWindow>

class QLabel;
class QStackedWidget;

namespace rbno::ui {

class MainWindow : public QMainWindow {
  Q_OBJECT

public:
  MainWindow();

  [[nodiscard]] Document& document() { return _document; }

protected:
  /// During a run, stops it first and closes once its work is saved.
  void closeEvent(QCloseEvent* event) override;

private:
  void add_actions();
  [[nodiscard]] QWidget* make_workspace();
  void choose_project();
  void show_opened();
  void show_activity();

  Document _document;
  QLabel* _error;
  QStackedWidget* _pages;
  QLabel* _empty_page;
  QAction* _open = nullptr;
  QAction* _reload = nullptr;
  QAction* _run = nullptr;
  QAction* _stop = nullptr;
  bool _is_closing = false;
};

} // namespace rbno::ui
