#pragma once

#include "ui/jobs/inspector.hpp"

namespace rbno::ui {

/// Runs the stages or a study of the open project on a worker thread, and holds how far they have
/// come.
class Runner : public QObject {
  Q_OBJECT

public:
  enum class State { idle, waiting, running, stopping };

  Runner(Document& document, Inspector& inspector);

  /// Starts as soon as the project has been inspected, or emits refused().
  void run(bool retrain = false);
  /// The same for a study, with the stages that it needs.
  void run_study(study::Kind kind);
  /// Saves the work so far, so that run() resumes.
  void stop();
  /// Ends the training, and goes on to test the best network so far.
  void keep_best();

  [[nodiscard]] State state() const { return _state; }
  [[nodiscard]] bool is_idle() const { return _state == State::idle; }
  [[nodiscard]] bool is_training() const;
  /// The study that is running.
  [[nodiscard]] std::optional<study::Kind> study() const { return _study; }
  /// Where the run is, or where it was stopped if nothing has been edited since.
  [[nodiscard]] const std::optional<pipeline::Status>& status() const { return _status; }
  /// The stages that the last run has passed, if nothing has been edited since.
  [[nodiscard]] const pipeline::PerStage<std::optional<pipeline::StageReport>>& reports() const {
    return _reports;
  }
  /// Those of the run while there is a status, and otherwise the stored ones.
  [[nodiscard]] const Curves& curves() const;

Q_SIGNALS:
  void state_changed();
  /// The status or the reports, at most about ten times a second.
  void advanced();
  void curves_changed();
  void succeeded();
  void refused(const rbno::ui::Fault& fault);

private:
  class Relay;

  void start(bool retrain, std::optional<study::Kind> kind);
  void start_when_ready();
  void set_state(State state);
  void forget();

  Document& _document;
  Inspector& _inspector;
  State _state = State::idle;
  bool _retrains = false;
  std::optional<study::Kind> _study;
  std::atomic<bool> _keeps_best = false;
  std::optional<pipeline::Status> _status;
  pipeline::PerStage<std::optional<pipeline::StageReport>> _reports;
  Curves _curves;
  Job _job; ///< Last, so that the worker has ended before anything that it uses is destroyed
};

/// "Snapshots", "Basis", "Training" or "Testing".
QString stage_title(pipeline::Stage stage);

/// The device that the user chose, as `--device` takes it. It belongs to the machine, not the
/// project.
std::string chosen_device();
void choose_device(const std::string& device);

} // namespace rbno::ui
