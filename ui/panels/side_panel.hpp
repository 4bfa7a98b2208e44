#pragma once

#include "ui/document/document.hpp"

#include <QWidget>

class QFormLayout;
class QLabel;

namespace rbno::ui {

/// What the project is, how far its run has come, and how good the surrogate is.
class SidePanel : public QWidget {
public:
  explicit SidePanel(const Document& document, QWidget* parent = nullptr);

private:
  void show_project(const pipeline::Case& subject);
  void show_results(const Results& results);

  QLabel* _name;
  QFormLayout* _project;
  QLabel* _results_heading;
  QFormLayout* _results;
};

} // namespace rbno::ui
