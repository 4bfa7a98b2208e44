#pragma once

#include "rbno/learn/trainer.hpp"
#include "rbno/pipeline/stage.hpp"

#include <optional>
#include <span>
#include <string>

namespace rbno::pipeline {

/// How far one task of a stage has come.
struct Status {
  Stage stage = Stage::offline;
  std::string task;
  double fraction = 0;
  std::optional<double> seconds_left;
};

struct StageReport {
  double seconds = 0;
  bool computed = false;
};

/// Follows a run. Calls come from any of the run's threads, but one at a time.
class Observer {
public:
  virtual ~Observer() = default;

  /// Asked often. The run then saves what it has and throws Cancelled.
  [[nodiscard]] virtual bool wants_to_stop() { return false; }

  virtual void on_status(const Status& /*status*/) {}
  /// The whole history, each time that it grows.
  virtual void on_training(std::span<const learn::TrainingRecord> /*history*/) {}
  /// Also for a stage that was still valid.
  virtual void on_finished(Stage /*stage*/, StageReport /*report*/) {}
  virtual void on_note(const std::string& /*note*/) {}
};

/// "45 s", "12 min" or "2.5 h".
std::string describe_duration(double seconds);

} // namespace rbno::pipeline
