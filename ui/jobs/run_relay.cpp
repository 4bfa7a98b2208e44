#include "ui/jobs/run_relay.hpp"

namespace rbno::ui {

void RunRelay::on_status(const pipeline::Status& status) {
  if (status.task == _task && _since_sent.seconds() < 0.1)
    return;
  _task = status.task;
  _since_sent = {};
  Q_EMIT advanced(status);
}

void RunRelay::on_training(std::span<const learn::TrainingRecord> history) {
  Q_EMIT trained({history.begin(), history.end()});
}

void RunRelay::on_finished(pipeline::Stage stage, pipeline::StageReport report) {
  _task.clear();
  Q_EMIT finished(stage, report);
}

void RunRelay::on_note(const std::string& note) {
  Q_EMIT noted(QString::fromStdString(note));
}

} // namespace rbno::ui
