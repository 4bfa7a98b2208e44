#pragma once

#include "ui/document/scene.hpp"
#include "ui/jobs/run_relay.hpp"

#include "rbno/analysis/evaluation.hpp"

#include <filesystem>

namespace rbno::ui {

/// A project file as the command line names it.
struct Source {
  std::filesystem::path file;
  std::filesystem::path folder; ///< Empty for the default
  std::vector<std::string> overrides;
};

/// What a finished run has left.
struct Results {
  History history;
  Index basis_size = 0;
  std::vector<analysis::Score> scores;
  analysis::TestSummary summary{};
  std::unique_ptr<const analysis::Surrogate> surrogate;
  std::shared_ptr<const physics::Problem> reference;
};

/// The open project and its results. Whatever is slow happens on worker threads, and signals say
/// when it is done. A project that fails to open leaves the earlier one as it was.
class Document : public QObject {
  Q_OBJECT

public:
  enum class Activity { idle, opening, running, stopping };

  Document();

  /// These two do nothing unless the document is idle.
  void open(const Source& source);
  void run();
  void stop();
  /// Prepares a test sample of the results. Of several requests in quick succession, the last wins.
  void compare(Index sample);

  [[nodiscard]] Activity activity() const { return _activity; }
  /// The following need a project to be open.
  [[nodiscard]] bool is_open() const { return _open != nullptr; }
  [[nodiscard]] const Source& source() const { return _open->source; }
  [[nodiscard]] const pipeline::Case& subject() const { return _open->subject; }
  /// Null until every stage is finished.
  [[nodiscard]] const Results* results() const { return _results.get(); }

  [[nodiscard]] const RunRelay& relay() const { return _relay; }

Q_SIGNALS:
  void activity_changed();
  void opened(const rbno::ui::Preview& preview, rbno::pipeline::PerStage<bool> finished);
  void results_ready();
  void compared(const rbno::ui::Comparison& comparison);
  void stopped();
  void failed(const QString& message);

private:
  struct OpenProject {
    explicit OpenProject(Source from);
    Source source;
    pipeline::Case subject;
    pipeline::Plan plan;
  };

  void start(Activity activity, Job::Work work);
  void set_activity(Activity activity);
  void set_results(std::shared_ptr<const Results> results);
  void compare_next();

  // Workers hold copies of these pointers, so opening another project cannot pull them away.
  std::shared_ptr<const OpenProject> _open;
  std::shared_ptr<const Results> _results;
  Activity _activity = Activity::idle;
  std::filesystem::path _busy_file;
  std::optional<Index> _wanted_sample;
  RunRelay _relay{_job};
  // Last, so that the workers have ended before anything that they use is destroyed.
  Job _job;
  Job _sample_job;
};

} // namespace rbno::ui
