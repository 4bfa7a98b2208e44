#include "rbno/analysis/surrogate.hpp"

#include "rbno/analysis/vertex_fields.hpp"
#include "rbno/physics/integrate.hpp"

#include <array>

namespace rbno::analysis {
namespace {

std::vector<Answer> make_answers(const physics::Problem& problem, const field::Field& field,
                                 const reduce::FullSolutions& solutions, Method method) {
  const Vector squares = physics::integrate(problem.norm(), field.centre(), solutions.functions);
  std::vector<Answer> answers;
  for (Index i = 0; i < squares.size(); ++i) {
    const double loss = solutions.losses[i];
    answers.push_back(
        {method, solutions.functions.col(i), loss, loss == 0 ? 0 : std::sqrt(loss / squares[i])});
  }
  return answers;
}

} // namespace

std::string_view name_of(Method method) {
  constexpr std::array names{"network", "reduced", "finite_element"};
  return names.at(static_cast<std::size_t>(method));
}

Answer solve(const physics::Problem& problem, const field::Field& field,
             const Vector& coefficient) {
  return solve(problem, field, coefficient, physics::Solver(problem, fem::Ordering::quick));
}

Answer solve(const physics::Problem& problem, const field::Field& field, const Vector& coefficient,
             const physics::Solver& solver) {
  reduce::FullSolutions solved{solver.solve(coefficient)};
  solved.losses = physics::integrate(problem.loss(), coefficient, solved.functions);
  return std::move(make_answers(problem, field, solved, Method::finite_element).front());
}

void Answer::replace_by(Answer better) {
  better.rejected = std::move(rejected);
  better.rejected.push_back(relative_estimate);
  *this = std::move(better);
}

Surrogate::Surrogate(const physics::Problem& problem, const field::Field& field,
                     store::MappedArray<double> basis, reduce::ResidualTable table,
                     learn::Model model, const reduce::Device& device)
    : _problem(problem), _field(field), _basis(std::move(basis)), _table(std::move(table)),
      _fields(model.gives_vertices ? std::make_shared<VertexFields>(problem, field) : nullptr),
      _predictor(std::move(model), device, field.values(field.centre()).transpose()),
      _solver(problem.loss(), field, _basis.view(), _table, device) {}

Matrix Surrogate::run_network(const Matrix& coefficients) const {
  return _predictor(_field.values(coefficients));
}

Matrix Surrogate::to_reduced(const Matrix& outputs) const {
  if (!_fields)
    return outputs;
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
      make_answers(_problem, _field, to_full(coefficients, outputs), Method::network);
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
  const Vector blank_losses = losses(hard, Matrix::Zero(start.rows(), start.cols()));
  for (Index i = 0; i < start.rows(); ++i) {
    if (!(answers[missed[i]].loss < blank_losses[i]))
      start.row(i).setZero();
  }
  std::vector<Answer> refined =
      make_answers(_problem, _field, expand(hard, refine(hard, start)), Method::reduced);
  for (std::size_t i = 0; i < missed.size(); ++i)
    answers[missed[i]].replace_by(std::move(refined[i]));
  return answers;
}

Answer Surrogate::answer(const Vector& coefficient, std::optional<double> tolerance) const {
  Answer best = std::move(
      answer_in_basis(coefficient, Vector::Constant(tolerance ? 1 : 0, tolerance.value_or(0)))
          .front());
  if (tolerance && !best.meets(*tolerance))
    best.replace_by(solve(_problem, _field, coefficient));
  return best;
}

} // namespace rbno::analysis
