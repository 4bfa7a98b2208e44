#pragma once

#include "rbno/analysis/error_estimator.hpp"
#include "rbno/learn/trained_network.hpp"
#include "rbno/store/npy.hpp"

namespace rbno::analysis {

class VertexFields;

/// The finite element answer.
Answer solve(const physics::Problem& problem, const field::Field& field, const Vector& coefficient);
/// The finite element answer, from a given solver of that problem.
Answer solve(const physics::Problem& problem, const field::Field& field, const Vector& coefficient,
             const physics::Solver& solver);

/// A trained network with its basis. Several threads may use it at once.
///
/// A coefficient goes through the field's values and the network to a reduced solution s, and the
/// basis B expands that to the dofs B s. Coefficients have the shape (sites, n), reduced solutions
/// (n, r) and full ones (dofs, n). Where the network gives values at the vertices, its solutions
/// are those of VertexFields::project().
class Surrogate {
public:
  /// The problem and the field must outlive it.
  Surrogate(const physics::Problem& problem, const field::Field& field,
            store::MappedArray<double> basis, reduce::ResidualTable table,
            learn::TrainedNetwork network, const reduce::Device& device);
  Surrogate(const Surrogate&) = delete;
  Surrogate& operator=(const Surrogate&) = delete;

  [[nodiscard]] const physics::Problem& problem() const { return _problem; }
  [[nodiscard]] const field::Field& field() const { return _field; }
  /// Shape (dofs, r); orthonormal in Problem::norm().
  [[nodiscard]] Eigen::Map<const Matrix> basis() const { return _basis.view(); }
  [[nodiscard]] const reduce::ResidualTable& table() const { return _table; }
  [[nodiscard]] const ErrorEstimator& estimator() const { return _estimator; }
  /// The network alone, which takes the features of the field's values.
  [[nodiscard]] const learn::Predictor& network() const { return _predictor; }

  /// Null unless the network gives values at the vertices.
  [[nodiscard]] const VertexFields* vertex_fields() const { return _fields.get(); }

  /// The network's outputs, and the solutions that they stand for.
  [[nodiscard]] Matrix run_network(const Matrix& coefficients) const;
  /// The same from the field's values, of shape (n, values).
  [[nodiscard]] Matrix run_on_values(const Matrix& values) const;
  [[nodiscard]] Matrix to_reduced(const Matrix& outputs) const;
  [[nodiscard]] reduce::FullSolutions to_full(const Matrix& coefficients,
                                              const Matrix& outputs) const;

  /// The network's reduced solutions.
  [[nodiscard]] Matrix predict(const Matrix& coefficients) const;
  /// The reduced solutions with the least loss, found from a first guess.
  [[nodiscard]] Matrix refine(const Matrix& coefficients, Matrix start,
                              const Heartbeat& heartbeat = {}) const;
  /// The full solutions that reduced ones stand for.
  [[nodiscard]] Matrix expand(const Matrix& reduced) const;
  /// The full solutions together with their losses.
  [[nodiscard]] reduce::FullSolutions expand(const Matrix& coefficients,
                                             const Matrix& reduced) const;
  /// The losses of reduced solutions over the whole mesh.
  [[nodiscard]] Vector losses(const Matrix& coefficients, const Matrix& reduced) const;
  /// The network's full solutions with their losses. Fastest for a hundred or more at once.
  [[nodiscard]] reduce::FullSolutions predict_in_full(const Matrix& coefficients) const;

  /// For each coefficient the network's answer or, where that does not meet that coefficient's
  /// tolerance, the reduced solver's.
  /// @param tolerances Empty for none
  [[nodiscard]] std::vector<Answer> answer_in_basis(const Matrix& coefficients,
                                                    const Vector& tolerances = {}) const;
  /// The answer for one coefficient, as find_answers() gives it.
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
  ErrorEstimator _estimator;
};

/// How many answers one thread forms together.
inline constexpr Index answers_at_once = 16;

/// Answers for many coefficients, on all threads. Each is the first to meet the tolerance of the
/// network's, the reduced solver's and the finite element solution. The last has a note if it
/// misses too.
/// @param surrogate Null to answer by finite elements alone
/// @param coefficients Shape (sites, n)
/// @return Where an answer overflows, its loss is not finite
std::vector<Answer> find_answers(const ErrorEstimator& estimator, const Surrogate* surrogate,
                                 const Matrix& coefficients, std::optional<double> tolerance);

} // namespace rbno::analysis
