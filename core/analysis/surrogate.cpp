#include "rbno/analysis/surrogate.hpp"

#include "rbno/physics/integrate.hpp"

#include <array>

namespace rbno::analysis {
namespace {

Answer make_answer(const physics::Problem& problem, const field::Field& field,
                   const Vector& coefficient, Vector solution, Method method) {
  const double loss = physics::integrate(problem.loss(), coefficient, solution)[0];
  const double squared_norm = physics::integrate(problem.norm(), field.centre(), solution)[0];
  return {method, std::move(solution), loss, loss == 0 ? 0 : std::sqrt(loss / squared_norm)};
}

} // namespace

std::string_view name_of(Method method) {
  constexpr std::array names{"network", "reduced", "finite_element"};
  return names.at(static_cast<std::size_t>(method));
}

Answer solve(const physics::Problem& problem, const field::Field& field,
             const Vector& coefficient) {
  return make_answer(problem, field, coefficient,
                     physics::Solver(problem, fem::Ordering::quick).solve(coefficient),
                     Method::finite_element);
}

Surrogate::Surrogate(const physics::Problem& problem, const field::Field& field,
                     store::MappedArray<double> basis, reduce::ResidualTable table,
                     learn::Model model, const reduce::Device& device)
    : _problem(problem), _field(field), _basis(std::move(basis)), _table(std::move(table)),
      _predictor(std::move(model), device, field.values(field.centre()).transpose()),
      _solver(problem.loss(), field, _basis.view(), _table, device) {}

Matrix Surrogate::predict(const Matrix& coefficients) const {
  return _predictor(_field.values(coefficients));
}

Matrix Surrogate::refine(const Matrix& coefficients, Matrix start,
                         const Heartbeat& heartbeat) const {
  return _solver.solve(coefficients, std::move(start), heartbeat);
}

Matrix Surrogate::expand(const Matrix& reduced) const {
  return _solver.expand(reduced);
}

Vector Surrogate::losses(const Matrix& coefficients, const Matrix& reduced) const {
  return _solver.losses(coefficients, reduced);
}

reduce::FullSolutions Surrogate::predict_in_full(const Matrix& coefficients) const {
  return _solver.expand(coefficients, predict(coefficients));
}

Answer Surrogate::answer(const Vector& coefficient, std::optional<double> tolerance) const {
  const auto judge = [&](Vector solution, Method method) {
    return make_answer(_problem, _field, coefficient, std::move(solution), method);
  };
  const Matrix guess = predict(coefficient);
  Answer best = judge(expand(guess), Method::network);
  if (!tolerance || best.relative_estimate <= *tolerance)
    return best;
  best = judge(expand(refine(coefficient, guess)), Method::reduced);
  if (best.relative_estimate <= *tolerance)
    return best;
  return solve(_problem, _field, coefficient);
}

} // namespace rbno::analysis
