#include "rbno/analysis/surrogate.hpp"

#include "rbno/analysis/accuracy_report.hpp"
#include "rbno/analysis/vertex_fields.hpp"
#include "rbno/base/parallel.hpp"
#include "rbno/base/shapes.hpp"
#include "rbno/physics/integrate.hpp"
#include "rbno/reduce/nearest.hpp"

#include <fmt/format.h>

namespace rbno::analysis {

Answer solve(const physics::Problem& problem, const field::Field& field,
             const Vector& coefficient) {
  return solve(problem, field, coefficient, physics::Solver(problem, fem::Ordering::quick));
}

Answer solve(const physics::Problem& problem, const field::Field& field, const Vector& coefficient,
             const physics::Solver& solver) {
  return ErrorEstimator(problem, field)(coefficient, solver.solve(coefficient));
}

Surrogate::Surrogate(const physics::Problem& problem, const field::Field& field,
                     store::MappedArray<double> basis, reduce::ResidualTable table,
                     learn::TrainedNetwork network, const reduce::Device& device)
    : _problem(problem), _field(field), _basis(std::move(basis)), _table(std::move(table)),
      _fields(network.gives_vertices ? std::make_shared<VertexFields>(problem, field) : nullptr),
      _predictor(std::move(network), device,
                 field.features(field.values(field.centre())).transpose()),
      _solver(problem.loss(), field, _basis.view(), _table, device), _estimator(problem, field) {}

Matrix Surrogate::run_network(const Matrix& coefficients) const {
  return run_on_values(_field.values(coefficients));
}

Matrix Surrogate::run_on_values(const Matrix& values) const {
  if (_table.loads() == 0)
    return _predictor(values);
  // The network sees no load. It gives the response to each load mode, and those add up.
  const Index free = _table.free_size();
  Matrix reduced = Matrix::Zero(values.rows(), _table.size());
  reduced.rightCols(_table.loads()) = _table.loads_of(values);
  if (free == 0)
    return reduced;
  const Matrix responses = _predictor(_field.features(values));
  require_shapes(responses.cols() == free * _table.stressing_loads);
  for (Index load = 0; load < _table.stressing_loads; ++load)
    reduced.leftCols(free) +=
        Vector(reduced.col(free + load)).asDiagonal() * responses.middleCols(load * free, free);
  return reduced;
}

Matrix Surrogate::to_reduced(const Matrix& outputs) const {
  if (!_fields)
    return outputs;
  if (_problem.is_balanced())
    return reduce::nearest_in_basis(_problem.loss(), _field, _basis.view(), _table,
                                    _fields->project(outputs));
  return _fields->inner_products(outputs).transpose() * _basis.view();
}

reduce::FullSolutions Surrogate::to_full(const Matrix& coefficients, const Matrix& outputs) const {
  if (!_fields)
    return expand(coefficients, outputs);
  reduce::FullSolutions solutions{_fields->project(outputs)};
  solutions.losses = physics::integrate(_problem.loss(), coefficients, solutions.functions);
  return solutions;
}

Matrix Surrogate::predict(const Matrix& coefficients) const {
  return to_reduced(run_network(coefficients));
}

Matrix Surrogate::refine(const Matrix& coefficients, Matrix start,
                         const Heartbeat& heartbeat) const {
  return _solver.solve(coefficients, std::move(start), heartbeat);
}

Matrix Surrogate::expand(const Matrix& reduced) const {
  return _solver.expand(reduced);
}

reduce::FullSolutions Surrogate::expand(const Matrix& coefficients, const Matrix& reduced) const {
  return _solver.expand(coefficients, reduced);
}

Vector Surrogate::losses(const Matrix& coefficients, const Matrix& reduced) const {
  return _solver.losses(coefficients, reduced);
}

reduce::FullSolutions Surrogate::predict_in_full(const Matrix& coefficients) const {
  return to_full(coefficients, run_network(coefficients));
}

std::vector<Answer> Surrogate::answer_in_basis(const Matrix& coefficients,
                                               const Vector& tolerances) const {
  const Matrix outputs = run_network(coefficients);
  std::vector<Answer> answers =
      _estimator(coefficients, to_full(coefficients, outputs), Method::network);
  std::vector<Index> missed;
  for (Index i = 0; i < tolerances.size(); ++i) {
    if (!answers[i].meets(tolerances[i]))
      missed.push_back(i);
  }
  if (missed.empty())
    return answers;

  const Matrix hard = coefficients(Eigen::all, missed);
  Matrix start = to_reduced(outputs(missed, Eigen::all));
  // Far from its training a network can overflow, or be worse than no guess at all.
  Matrix blank = start;
  blank.leftCols(_table.free_size()).setZero();
  const Vector blank_losses = losses(hard, blank);
  for (Index i = 0; i < start.rows(); ++i) {
    if (!(answers[missed[i]].loss < blank_losses[i]))
      start.row(i) = blank.row(i);
  }
  std::vector<Answer> refined =
      _estimator(hard, expand(hard, refine(hard, start)), Method::reduced);
  for (std::size_t i = 0; i < missed.size(); ++i)
    answers[missed[i]].replace_by(std::move(refined[i]));
  return answers;
}

Answer Surrogate::answer(const Vector& coefficient, std::optional<double> tolerance) const {
  return std::move(find_answers(_estimator, this, coefficient, tolerance).front());
}

std::vector<Answer> find_answers(const ErrorEstimator& estimator, const Surrogate* surrogate,
                                 const Matrix& coefficients, std::optional<double> tolerance) {
  const Index count = coefficients.cols();
  std::vector<Answer> answers(count);
  parallel_blocks(surrogate != nullptr ? count : 0, answers_at_once, [&](Index first, Index size) {
    const Vector tolerances = Vector::Constant(tolerance ? size : 0, tolerance.value_or(0));
    std::ranges::move(surrogate->answer_in_basis(coefficients.middleCols(first, size), tolerances),
                      answers.begin() + first);
  });

  std::vector<Index> unsolved;
  for (Index i = 0; i < count; ++i) {
    if (surrogate == nullptr || (tolerance && !answers[i].meets(*tolerance)))
      unsolved.push_back(i);
  }
  if (unsolved.empty())
    return answers;
  const ThreadLimit limit(estimator.solver().threads_that_fit());
  parallel_for(std::ssize(unsolved), [&](Index k) {
    const Vector coefficient = coefficients.col(unsolved[k]);
    Answer solved = estimator(coefficient, estimator.solver().solve(coefficient));
    if (tolerance && !solved.meets(*tolerance))
      solved.notes.push_back(fmt::format(
          "The finite element solution has an estimate of {}, so this mesh cannot reach the "
          "tolerance. {}",
          describe_share(solved.cautious_estimate), how_to_refine(estimator.problem())));
    if (surrogate != nullptr)
      answers[unsolved[k]].replace_by(std::move(solved));
    else
      answers[unsolved[k]] = std::move(solved);
  });
  return answers;
}

} // namespace rbno::analysis
