#pragma once

#include "ui/document/document.hpp"

#include <QWidget>

class QLabel;
class QProgressBar;

namespace rbno::ui {

/// The four stages of a run, each with its state and progress.
class StageList : public QWidget {
public:
  explicit StageList(const Document& document, QWidget* parent = nullptr);

private:
  struct Row {
    QLabel* state;
    QProgressBar* bar;
  };

  void set(pipeline::Stage stage, const QString& state, double fraction);
  void show_status(const pipeline::Status& status);
  void interrupt(const QString& state);

  pipeline::PerStage<Row> _rows;
  std::optional<pipeline::Stage> _running;
};

} // namespace rbno::ui
