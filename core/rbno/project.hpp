#pragma once

#include "rbno/sample.hpp"

#include <filesystem>
#include <functional>
#include <optional>

namespace rbno {

namespace api {
struct ProjectState;
}

struct OpenOptions {
  /// The run folder. By default it is `NAME.run` beside `NAME.json`.
  std::filesystem::path folder;
  /// Changes of the settings, each of the form `key.path=JSON`. The file stays as it is.
  std::vector<std::string> overrides;
  /// Gets the mesh's notes as soon as there is a mesh, since they often explain an error.
  std::function<void(const std::string&)> on_note;
};

/// A named boundary or region of the mesh.
struct Group {
  std::string name;
  double measure = 0; ///< Its length, area or volume
  /// Its centroid, and the corners of the box around it. They are empty if it is.
  std::vector<double> centre, low, high;
};

/// What `rbno check` reports.
struct ProjectSummary {
  int dimension = 0;
  std::ptrdiff_t vertices = 0;
  std::ptrdiff_t cells = 0;
  std::ptrdiff_t unknowns = 0;
  std::vector<Group> boundaries;
  std::vector<Group> regions;
  /// What a whole run is expected to take. The time is right within a factor of two or three.
  double seconds = 0, memory_bytes = 0, disk_bytes = 0;
  std::vector<std::string> notes;
};

/// One of a project's `parameters`.
struct ParameterRange {
  std::string name;
  double low = 0, high = 0; ///< The ends of its draws
  double centre = 0;        ///< Their median
};

/// The symbols of a project's units.
struct UnitNames {
  std::string length, boundary, region, u, sigma, coefficient;
  std::vector<std::pair<std::string, std::string>> quantities; ///< Each name with its unit
};

/// How far a task of long work has come.
struct TaskStatus {
  std::string stage; ///< Empty outside a run's stages
  std::string task;
  double fraction = 0;
  std::optional<double> seconds_left;
  std::optional<double> validation_loss; ///< The latest, during training
};

/// The stages of a run are "offline" (the snapshots), "pod", "train" and "evaluate".
struct StageSummary {
  std::string name;
  double seconds = 0;
  bool computed = false; ///< False if what was stored still held, or if it was not reached
};

/// For following long work. Each may be empty. Calls come from any thread, but one at a time.
struct Callbacks {
  std::function<void(const TaskStatus&)> on_status;
  std::function<void(const StageSummary&)> on_stage;
  std::function<void(const std::string&)> on_note;
  /// Asked often. The work then saves what it has, and throws Cancelled.
  std::function<bool()> wants_to_stop;
};

struct RunSettings {
  std::string until = "evaluate"; ///< The last stage to do
  std::string device = "auto";    ///< Or "cpu", "cuda" or "cuda:N"
  Callbacks callbacks;
};

/// How a model does on samples that it was not trained on.
struct TestResults {
  /// The relative error to go by, the mesh's included, and that in words.
  double error = 0;
  std::string grade;
  std::string advice; ///< What would lower it most
  std::ptrdiff_t samples = 0;
  /// The mean loss of the finite element solutions, of the best ones in the basis, and of the
  /// network.
  double fe_loss = 0, rb_loss = 0, loss = 0;
  double fe_loss_std = 0, loss_std = 0; ///< Standard deviations between the samples
  /// The network's distance from the finite element solutions, in `norm` and in L2.
  double relative_h_error = 0, relative_l2_error = 0;
  std::string norm; ///< "energy", or "H" under the paper's loss
  /// That distance over the root of the loss.
  double ratio_min = 0, ratio_median = 0, ratio_max = 0;
};

struct RunSummary {
  std::vector<StageSummary> stages;
  std::optional<std::ptrdiff_t> basis_size; ///< Once the run has passed "pod"
  std::optional<TestResults> test;          ///< Once it has passed "evaluate"
  std::vector<std::string> notes;
};

/// A part with its physics and what is uncertain of it, meshed and checked, and its run folder.
/// It never changes. Copies are cheap, and threads may share it.
class Project {
public:
  /// Reads a project file, and writes nothing.
  /// @throws InputError
  explicit Project(const std::filesystem::path& file, const OpenOptions& options = {});

  [[nodiscard]] const std::filesystem::path& folder() const;
  /// The names of a piecewise field's regions; none for a Gaussian field.
  [[nodiscard]] std::vector<std::string> regions() const;
  [[nodiscard]] std::vector<ParameterRange> parameters() const;
  /// Nothing if the project has no `units`.
  [[nodiscard]] std::optional<UnitNames> units() const;
  /// Warnings about the mesh and the set-up, in sentences for the user.
  [[nodiscard]] std::vector<std::string> notes() const;
  [[nodiscard]] ProjectSummary summary() const;

  /// Reads a measured coefficient, or a table with a case to a row.
  /// @throws InputError
  [[nodiscard]] std::vector<Sample> read_samples(const std::filesystem::path& file) const;
  /// Checks a sample now, rather than when it is used.
  /// @return The same sample with its notes
  /// @throws InputError
  [[nodiscard]] Sample check(const Sample& sample) const;

  /// Trains and tests the model, going on from what the run folder holds. It uses all threads.
  /// @throws InputError before anything stored is changed
  // NOLINTNEXTLINE(modernize-use-nodiscard): the run folder is its main result.
  RunSummary run(const RunSettings& settings = {}) const;

private:
  friend struct api::Access;
  explicit Project(std::shared_ptr<const api::ProjectState> state) : _state(std::move(state)) {}

  std::shared_ptr<const api::ProjectState> _state;
};

/// Sets how many threads all work uses. The default, 0, is one for each core that the process may
/// use.
void set_thread_count(int count);

} // namespace rbno
