#pragma once

#include "rbno/analysis/quantity.hpp"

#include <atomic>
#include <filesystem>
#include <mutex>
#include <span>

namespace rbno::pipeline {

class Simulation;

/// A problem with the project's quantities for its solutions.
struct Discretisation {
  const physics::Problem& problem;
  std::vector<analysis::Quantity> quantities;
};

/// What an editor has made of a project already, and need not be made again.
struct Prepared {
  std::shared_ptr<const mesh::Mesh> mesh;
  std::shared_ptr<const field::Field> field; ///< On that mesh and without parameters; may be null
  /// Of the project before an edit; may be null. If it has that mesh and field, the new simulation
  /// shares its problems, or else the constants of its loss, as far as the edit leaves them valid.
  const Simulation* earlier = nullptr;
};

/// A project with its mesh, its field and its discrete problem: checked and ready to solve.
/// Threads may share it.
class Simulation {
public:
  /// @throws InputError
  explicit Simulation(project::Project project);
  /// The same, with the mesh of the project's geometry already made.
  Simulation(project::Project project, mesh::Mesh mesh);
  /// The same for work in a run folder: with the mesh and the loss of the run that is there, as
  /// follow() has them, and with that run's constants, which saves finding them again.
  Simulation(project::Project project, const std::filesystem::path& folder);
  /// This one keeps its mesh, whatever that folder holds.
  Simulation(project::Project project, mesh::Mesh mesh, const std::filesystem::path& folder);
  Simulation(project::Project project, const Prepared& prepared,
             const std::filesystem::path& folder);
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  /// Takes on, for good, the mesh that the folder's run of this geometry was made on. Takes on the
  /// paper's loss if the project names none and that run is from before the balanced loss was the
  /// default. Each Plan calls this. What the simulation gave out before stays valid, but belongs to
  /// the other mesh or loss.
  void follow(const std::filesystem::path& folder) const;
  /// Whether it has taken on that loss.
  [[nodiscard]] bool keeps_stored_loss() const;
  /// What the user should know about the loss.
  [[nodiscard]] std::vector<std::string> notes() const;

  [[nodiscard]] const project::Project& project() const;
  /// In the user's units.
  [[nodiscard]] const mesh::Mesh& mesh() const { return *part().mesh; }
  /// The distribution of the samples: the field with the project's parameters.
  [[nodiscard]] const field::Field& field() const { return *part().field; }
  [[nodiscard]] const std::shared_ptr<const field::Field>& shared_field() const {
    return part().field;
  }
  [[nodiscard]] const physics::Problem& problem() const;
  /// That mesh and field, for another simulation or for what may outlive this one.
  [[nodiscard]] Prepared prepared() const { return {part().mesh, part().plain_field, this}; }

  /// The problem at the reference order; valid while this simulation lives. Where that order
  /// differs, the first call is slow.
  [[nodiscard]] std::shared_ptr<const physics::Problem> reference_problem() const;
  /// The same at any order. Unless that is one of the project's two, each call is slow.
  [[nodiscard]] std::shared_ptr<const physics::Problem> problem_at(int order) const;
  /// The next order, and always under the balanced loss: what shows the error of the mesh. The
  /// first call is slow.
  [[nodiscard]] const Discretisation& higher_order() const;

  /// The coefficient of one of the project's samples.
  [[nodiscard]] Vector sample(Stream stream, Index index) const;
  /// Several, one to a column.
  [[nodiscard]] Matrix samples(Stream stream, Index first, Index count) const;

  /// @throws InputError naming `key`, unless the coordinates are those of a point of the part
  [[nodiscard]] mesh::CellPoint locate(std::span<const double> coordinates,
                                       const std::string& key) const;
  /// The project's quantities, for solutions of problem().
  [[nodiscard]] const std::vector<analysis::Quantity>& quantities() const;
  /// The same for those of reference_problem(). Where its order differs, the first call is slow.
  [[nodiscard]] const std::vector<analysis::Quantity>& reference_quantities() const;
  /// Where each of those of the type `point` is taken.
  [[nodiscard]] const std::vector<mesh::CellPoint>& quantity_points() const {
    return part().points;
  }

private:
  /// A mesh, and what depends on it alone.
  struct Part {
    project::Project project; ///< With names as the mesh spells them
    std::shared_ptr<const mesh::Mesh> mesh;
    std::shared_ptr<const field::Field> plain_field;
    std::shared_ptr<const field::Field> field;
    std::vector<mesh::CellPoint> points;
    std::vector<std::string> quantity_notes;
  };
  /// A problem for each order and loss, made when it is first needed.
  class Problems;
  /// The discretisations of one part under one loss.
  struct Setup;

  /// @param loss By default the simulation's own
  [[nodiscard]] const Discretisation& at(int order,
                                         std::optional<project::LossType> loss = {}) const;
  [[nodiscard]] const Part& part() const { return *_part.load(); }
  /// Makes it the simulation's part, with the loss of the folder's run.
  void adopt(project::Project project, const Prepared& prepared,
             const std::filesystem::path& folder) const;
  void set_up(bool keeps_paper, std::optional<physics::PartConstants> constants,
              const Simulation* earlier = nullptr) const;

  mutable std::mutex _mutex;
  mutable std::filesystem::path _folder; ///< The last that the mesh was found to suit
  mutable std::vector<std::unique_ptr<Part>> _parts;
  mutable std::atomic<Part*> _part = nullptr; ///< The last of those
  mutable std::vector<std::unique_ptr<Setup>> _setups;
  mutable std::atomic<Setup*> _setup = nullptr; ///< The last of those
};

} // namespace rbno::pipeline
