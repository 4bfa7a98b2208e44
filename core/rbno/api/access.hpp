#pragma once

// What the objects of the public interface own. Our own programs reach it through Access, for what
// that interface does not offer.

#include "rbno/model.hpp"
#include "rbno/pipeline/input.hpp"
#include "rbno/pipeline/online_solver.hpp"
#include "rbno/project/consistency.hpp"

namespace rbno::api {

struct NamedRegionValues {
  std::map<std::string, double> values;
};

struct SiteValues {
  std::vector<double> values;
};

struct SampleState {
  std::variant<pipeline::Input, NamedRegionValues, SiteValues> given;
  Index row = 0; ///< Of a table
  /// What a project has made of it, and that project's field. They are null before.
  std::shared_ptr<const field::CoefficientSet> read;
  std::weak_ptr<const field::Field> read_for;
  std::vector<std::pair<std::string, double>> parameters; ///< The later beats the earlier

  /// The whole sample, once it is resolved for this simulation.
  /// @throws InputError for an unknown parameter, or a value that the project cannot take
  [[nodiscard]] Vector to_vector(const pipeline::Simulation& simulation) const;
};

struct ProjectState {
  /// @throws InputError
  ProjectState(const project::Project& read, const pipeline::Prepared& prepared,
               std::filesystem::path run_folder);

  /// @throws InputError if the folder is of another format
  [[nodiscard]] pipeline::Plan plan() const { return {simulation, folder}; }
  /// The simulation with the project's own loss, whichever a stored run has.
  [[nodiscard]] const pipeline::Simulation& without_run() const;

  std::filesystem::path folder;
  pipeline::Simulation simulation;

private:
  project::Project _settings;
  mutable std::mutex _mutex;
  mutable std::unique_ptr<const pipeline::Simulation> _without_run;
};

class ModelState {
public:
  /// Of finite elements.
  explicit ModelState(Project of);
  /// Of the trained network.
  /// @param earlier That of the project before an edit, to share what still holds; may be null
  /// @throws InputError
  ModelState(Project of, const reduce::Device& device, const ModelState* earlier = nullptr);

  [[nodiscard]] bool is_trained() const { return _surrogate != nullptr; }
  /// @throws InputError for finite elements
  [[nodiscard]] const analysis::Surrogate& surrogate() const;
  /// @throws InputError unless the run folder still holds this network
  [[nodiscard]] pipeline::Plan current_plan() const;
  /// The first call of these may be slow.
  [[nodiscard]] const pipeline::TestedErrors& tested_errors() const;
  [[nodiscard]] const pipeline::OnlineSolver& solver(bool with_quantity_errors) const;

  Project project;
  const pipeline::Simulation& simulation;

private:
  std::shared_ptr<const analysis::Surrogate> _surrogate;
  // What that, and the tested errors, were loaded for.
  std::string _network_key;
  std::string _errors_key;
  mutable std::recursive_mutex _mutex;
  mutable std::optional<pipeline::TestedErrors> _tested;
  mutable std::array<std::optional<pipeline::OnlineSolver>, 2> _solvers;
};

struct PredictionState {
  Project project; ///< It owns the simulation
  const pipeline::Simulation& simulation;
  Vector coefficient;
  pipeline::OnlineResult result; ///< Its notes begin with the sample's
  std::vector<QuantityValue> quantities;
  std::vector<PointValues> probes;
};

struct Access {
  template <typename Object>
  static const auto& state(const Object& object) {
    return *object._state;
  }

  template <typename Object, typename State>
  static Object wrap(std::shared_ptr<State> state) {
    return Object(std::shared_ptr<const State>(std::move(state)));
  }
};

/// @throws InputError
pipeline::Stage find_stage(const std::string& name);

/// Those of its mesh, and then its own.
std::vector<std::string> notes_of(const pipeline::Simulation& simulation);

/// The sample with its coefficient on this simulation's field.
/// @throws InputError
SampleState resolve(const pipeline::Simulation& simulation, const Sample& sample);

/// From the numbers of each quantity in turn.
/// @param errors May be empty
std::vector<QuantityValue> by_quantity(const pipeline::Simulation& simulation, const Vector& values,
                                       const Vector& errors);

/// @param notes The sample's
Prediction make_prediction(const ModelState& model, Vector coefficient,
                           pipeline::OnlineResult result, const std::vector<std::string>& notes,
                           std::span<const mesh::CellPoint> probes);

/// Rethrows the current exception as an Error, with the original nested in it.
[[noreturn]] void rethrow_as_error();

} // namespace rbno::api
