#include "ui/panels/stage_list.hpp"

#include "ui/panels/labels.hpp"

#include <QGridLayout>
#include <QProgressBar>

namespace rbno::ui {

using pipeline::Stage;

StageList::StageList(const Document& document, QWidget* parent) : QWidget(parent) {
  const pipeline::PerStage<std::pair<QString, QString>> texts{{{
      {tr("Snapshots"), tr("Finite element solutions for random materials")},
      {tr("Basis"), tr("The few shapes that those solutions are made of (POD)")},
      {tr("Training"), tr("The network learns to mix those shapes for any material")},
      {tr("Testing"), tr("The network against finite elements, on materials it has not seen")},
  }}};
  auto* layout = new QGridLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->setVerticalSpacing(4);
  layout->setColumnStretch(1, 1);
  int line = 0;
  for (const Stage stage : pipeline::all_stages) {
    QLabel* name = plain_label(texts[stage].first);
    name->setToolTip(texts[stage].second);
    const Row row = _rows[stage] = {quiet_label(), new QProgressBar};
    row.state->setObjectName(pipeline::stage_names[stage]);
    row.state->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    row.state->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    row.bar->setRange(0, 1000);
    row.bar->setTextVisible(false);
    row.bar->setFixedHeight(6);
    row.bar->setStyleSheet("QProgressBar { border: none; border-radius: 3px; background: "
                           "rgba(128, 128, 128, 60); } QProgressBar::chunk { border-radius: 3px; "
                           "background: palette(highlight); }");
    layout->addWidget(name, line, 0);
    layout->addWidget(row.state, line++, 1);
    layout->addWidget(row.bar, line++, 0, 1, 2);
    layout->setRowMinimumHeight(line++, 2);
  }

  connect(&document, &Document::opened, this,
          [this](const Preview& /*preview*/, const pipeline::PerStage<bool>& finished) {
            for (const Stage stage : pipeline::all_stages)
              set(stage, finished[stage] ? tr("Up to date") : tr("To do"), finished[stage] ? 1 : 0);
          });
  connect(&document.relay(), &RunRelay::advanced, this, &StageList::show_status);
  connect(&document.relay(), &RunRelay::finished, this,
          [this](Stage stage, pipeline::StageReport report) {
            _running.reset();
            const std::string time = pipeline::describe_duration(report.seconds);
            set(stage, report.computed ? tr("Done in %1").arg(time.c_str()) : tr("Up to date"), 1);
          });
  connect(&document, &Document::stopped, this, [this] { interrupt(tr("Stopped; Run resumes")); });
  connect(&document, &Document::failed, this, [this] { interrupt(tr("Failed")); });
}

void StageList::set(Stage stage, const QString& state, double fraction) {
  _rows[stage].state->setText(state);
  _rows[stage].bar->setValue(qRound(fraction * _rows[stage].bar->maximum()));
}

void StageList::show_status(const pipeline::Status& status) {
  _running = status.stage;
  QString state = QString::fromStdString(status.task);
  state[0] = state[0].toUpper();
  if (status.seconds_left)
    state = tr("%1, %2 left").arg(state, pipeline::describe_duration(*status.seconds_left).c_str());
  set(status.stage, state, status.fraction);
}

void StageList::interrupt(const QString& state) {
  if (_running)
    _rows[*_running].state->setText(state);
  _running.reset();
}

} // namespace rbno::ui
