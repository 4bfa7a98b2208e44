#pragma once

#include "rbno/analysis/quantity.hpp"

#include <mutex>
#include <span>

namespace rbno::pipeline {

/// A project with its mesh, its field and its discrete problem: checked and ready to solve.
/// Threads may share it.
class Case {
public:
  /// @throws InputError
  explicit Case(project::Project project);
  /// The same, with the mesh of the project's geometry already made.
  Case(project::Project project, mesh::Mesh mesh);
  Case(const Case&) = delete;
  Case& operator=(const Case&) = delete;

  [[nodiscard]] const project::Project& project() const { return _project; }
  /// In the user's units.
  [[nodiscard]] const mesh::Mesh& mesh() const { return _mesh; }
  [[nodiscard]] const field::Field& field() const { return *_field; }
  [[nodiscard]] const physics::Problem& problem() const { return _problem; }

  /// The problem at the reference order; valid while this case lives. Where that order
  /// differs, the first call is slow.
  [[nodiscard]] std::shared_ptr<const physics::Problem> reference_problem() const;
  /// The same at any order. Unless that is one of the project's two, each call is slow.
  [[nodiscard]] std::shared_ptr<const physics::Problem> problem_at(int order) const;

  /// The coefficient of one of the project's samples.
  [[nodiscard]] Vector sample(Stream stream, Index index) const;
  /// Several, one to a column.
  [[nodiscard]] Matrix samples(Stream stream, Index first, Index count) const;

  /// @throws InputError naming `key`, unless the coordinates are those of a point of the part
  [[nodiscard]] mesh::CellPoint locate(std::span<const double> coordinates,
                                       const std::string& key) const;
  /// The project's quantities, for solutions of problem().
  [[nodiscard]] const std::vector<analysis::Quantity>& quantities() const { return _quantities; }
  /// The same for those of reference_problem(). Where its order differs, the first call is slow.
  [[nodiscard]] const std::vector<analysis::Quantity>& reference_quantities() const;
  /// Where each of those of the type `point` is taken.
  [[nodiscard]] const std::vector<mesh::CellPoint>& quantity_points() const { return _points; }

private:
  project::Project _project;
  mesh::Mesh _mesh;
  std::unique_ptr<const field::Field> _field;
  physics::Problem _problem;
  std::vector<analysis::Quantity> _quantities;
  std::vector<mesh::CellPoint> _points;
  mutable std::mutex _reference_mutex;
  mutable std::shared_ptr<const physics::Problem> _reference;
  mutable std::vector<analysis::Quantity> _reference_quantities;
};

} // namespace rbno::pipeline
