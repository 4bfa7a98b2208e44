#pragma once

#include "ui/jobs/job.hpp"

#include "rbno/pipeline/observer.hpp"

#include <vector>

namespace rbno::ui {

using History = std::vector<learn::TrainingRecord>;

/// Turns what a run reports on its threads into signals, no faster than a window can show them.
class RunRelay : public QObject, public pipeline::Observer {
  Q_OBJECT

public:
  /// @param job Whose cancellation stops the run
  explicit RunRelay(const Job& job) : _job(job) {}

  [[nodiscard]] bool wants_to_stop() override { return _job.is_cancelled(); }
  void on_status(const pipeline::Status& status) override;
  void on_training(std::span<const learn::TrainingRecord> history) override;
  void on_finished(pipeline::Stage stage, pipeline::StageReport report) override;
  void on_note(const std::string& note) override;

Q_SIGNALS:
  void advanced(const rbno::pipeline::Status& status);
  void trained(const rbno::ui::History& history);
  void finished(rbno::pipeline::Stage stage, rbno::pipeline::StageReport report);
  void noted(const QString& note);

private:
  const Job& _job;
  std::string _task;
  Stopwatch _since_sent;
};

} // namespace rbno::ui
