#include "ui/document/document.hpp"

#include "rbno/pipeline/run.hpp"
#include "rbno/pipeline/stored.hpp"
#include "rbno/project/read.hpp"
#include "rbno/store/run_folder.hpp"

namespace rbno::ui {
namespace {

std::shared_ptr<const Results> load_results(const pipeline::Plan& plan) {
  if (!plan.is_finished(pipeline::Stage::evaluate))
    return nullptr;
  const std::vector<analysis::Score> scores = pipeline::load_scores(plan);
  return std::make_shared<Results>(
      Results{pipeline::load_history(plan), pipeline::load_basis_size(plan), scores,
              analysis::summarise(scores), pipeline::load_surrogate(plan, {}),
              plan.subject().reference_problem()});
}

} // namespace

Document::OpenProject::OpenProject(Source from)
    : source(std::move(from)), subject(project::read_project(source.file, source.overrides)),
      plan(subject,
           source.folder.empty() ? store::default_run_folder(source.file) : source.folder) {}

Document::Document() {
  const auto report = [this](const QString& message) {
    Q_EMIT failed(QString::fromStdString(_busy_file.filename().string()) + ": " + message);
  };
  connect(&_job, &Job::failed, this, report);
  connect(&_job, &Job::stopped, this, &Document::stopped);
  connect(&_job, &Job::ended, this, [this] { set_activity(Activity::idle); });
  connect(&_sample_job, &Job::failed, this, report);
  connect(&_sample_job, &Job::ended, this, &Document::compare_next);
}

void Document::set_activity(Activity activity) {
  _activity = activity;
  Q_EMIT activity_changed();
}

void Document::start(Activity activity, Job::Work work) {
  _job.start(std::move(work));
  set_activity(activity);
}

void Document::set_results(std::shared_ptr<const Results> results) {
  _results = std::move(results);
  if (_results)
    Q_EMIT results_ready();
}

void Document::open(const Source& source) {
  if (_activity != Activity::idle)
    return;
  _busy_file = source.file;
  start(Activity::opening, [this, source] {
    const auto project = std::make_shared<const OpenProject>(source);
    pipeline::PerStage<bool> finished;
    for (const pipeline::Stage stage : pipeline::all_stages)
      finished[stage] = project->plan.is_finished(stage);
    return [this, project, finished, preview = make_preview(project->subject),
            results = load_results(project->plan)] {
      _results.reset();
      _wanted_sample.reset();
      _open = project;
      Q_EMIT opened(preview, finished);
      set_results(results);
    };
  });
}

void Document::run() {
  if (_activity != Activity::idle || !is_open())
    return;
  _busy_file = source().file;
  start(Activity::running, [this, project = _open] {
    pipeline::run(project->plan, {.device = reduce::select_device("auto")}, _relay);
    return [this, results = load_results(project->plan)] { set_results(results); };
  });
}

void Document::stop() {
  if (_activity != Activity::running)
    return;
  _job.cancel();
  set_activity(Activity::stopping);
}

void Document::compare(Index sample) {
  _wanted_sample = sample;
  compare_next();
}

void Document::compare_next() {
  if (!_wanted_sample || !_results || _sample_job.is_running())
    return;
  const Index sample = *_wanted_sample;
  _wanted_sample.reset();
  _sample_job.start([this, sample, project = _open, results = _results] {
    return [this, project, results,
            comparison =
                make_comparison(project->plan, *results->surrogate, *results->reference, sample)] {
      if (results == _results)
        Q_EMIT compared(comparison);
    };
  });
}

} // namespace rbno::ui
