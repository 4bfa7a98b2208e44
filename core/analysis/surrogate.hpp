#pragma once

#include "rbno/learn/model.hpp"
#include "rbno/reduce/solver.hpp"
#include "rbno/store/npy.hpp"

#include <optional>

namespace rbno::analysis {

class VertexFields;

enum class Method { network, reduced, finite_element };

std::string_view name_of(Method method);

/// A solution with its own error estimate.
struct Answer {
  Method method;
  Vector solution;
  double loss;              ///< Over the whole mesh
  double relative_estimate; ///< The root of the loss over the solution's H-norm
  /// The relative estimates of the methods that were tried before, in the order of Method.
  std::vector<double> rejected;

  [[nodiscard]] bool meets(double tolerance) const { return relative_estimate <= tolerance; }
  /// Takes the next method's answer, and adds this one to the rejected.
  void replace_by(Answer better);
};

/// The finite element answer.
Answer solve(const physics::Problem& problem, const field::Field& field, const Vector& coefficient);
/// The same by a solver of that problem.
Answer solve(const physics::Problem& problem, const field::Field& field, const Vector& coefficient,
             const physics::Solver& solver);

/// A trained network with its basis. Several threads may use it at once.
///
/// Coefficients have the shape (sites, n), reduced solutions (n, r) and full ones (dofs, n). Where
/// the network gives values at the vertices, its solutions are their projections in the H norm.
class Surrogate {
public:
  /// The problem and the field must outlive it.
  Surrogate(const physics::Problem& problem, const field::Field& field,
            store::MappedArray<double> basis, reduce::ResidualTable table, learn::Model model,
            const reduce::Device& device);
  Surrogate(const Surrogate&) = delete;
  Surrogate& operator=(const Surrogate&) = delete;

  [[nodiscard]] const physics::Problem& problem() const { return _problem; }
  [[nodiscard]] const field::Field& field() const { return _field; }
  /// Shape (dofs, r); orthonormal in the H norm.
  [[nodiscard]] Eigen::Map<const Matrix> basis() const { return _basis.view(); }
  [[nodiscard]] const reduce::ResidualTable& table() const { return _table; }
  /// The network alone, which takes the field's values.
  [[nodiscard]] const learn::Predictor& network() const { return _predictor; }

  /// Null unless the network gives values at the vertices.
  [[nodiscard]] const VertexFields* vertex_fields() const { return _fields.get(); }

  /// The network's outputs, and the solutions that they stand for.
  [[nodiscard]] Matrix run_network(const Matrix& coefficients) const;
  [[nodiscard]] Matrix to_reduced(const Matrix& outputs) const;
  [[nodiscard]] reduce::FullSolutions to_full(const Matrix& coefficients,
                                              const Matrix& outputs) const;

  /// The network's reduced solutions.
  [[nodiscard]] Matrix predict(const Matrix& coefficients) const;
  /// The reduced solutions with the least loss, found from a first guess.
  [[nodiscard]] Matrix refine(const Matrix& coefficients, Matrix start,
                              const Heartbeat& heartbeat = {}) const;
  [[nodiscard]] Matrix expand(const Matrix& reduced) const;
  /// The same with their losses.
  [[nodiscard]] reduce::FullSolutions expand(const Matrix& coefficients,
                                             const Matrix& reduced) const;
  /// The losses of reduced solutions over the whole mesh.
  [[nodiscard]] Vector losses(const Matrix& coefficients, const Matrix& reduced) const;
  /// The network's full solutions with their losses. Fastest for a hundred or more at once.
  [[nodiscard]] reduce::FullSolutions predict_in_full(const Matrix& coefficients) const;

  /// For each coefficient the network's answer or, where its relative estimate is above that
  /// coefficient's tolerance, the reduced solver's.
  /// @param tolerances Empty for none
  [[nodiscard]] std::vector<Answer> answer_in_basis(const Matrix& coefficients,
                                                    const Vector& tolerances = {}) const;
  /// The same for one. If that misses too, the finite element solution, even if it misses.
  /// pipeline::Respondent also allows for a coefficient that is far from the training.
  [[nodiscard]] Answer answer(const Vector& coefficient,
                              std::optional<double> tolerance = std::nullopt) const;

private:
  const physics::Problem& _problem;
  const field::Field& _field;
  store::MappedArray<double> _basis;
  reduce::ResidualTable _table;
  std::shared_ptr<const VertexFields> _fields;
  learn::Predictor _predictor;
  reduce::ReducedSolver _solver;
};

} // namespace rbno::analysis
