#include "rbno/analysis/surrogate.hpp"

#include "rbno/analysis/vertex_fields.hpp"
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

Answer Surrogate::answer(const Vector& coefficient, std::optional<double> tolerance) const {
  const auto judge = [&](Vector solution, Method method) {
    return make_answer(_problem, _field, coefficient, std::move(solution), method);
  };
  const Matrix outputs = run_network(coefficient);
  Answer best = judge(_fields ? _fields->project(outputs) : expand(outputs), Method::network);
  if (!tolerance || best.relative_estimate <= *tolerance)
    return best;
  best = judge(expand(refine(coefficient, to_reduced(outputs))), Method::reduced);
  if (best.relative_estimate <= *tolerance)
    return best;
  return solve(_problem, _field, coefficient);
}

} // namespace rbno::analysis
