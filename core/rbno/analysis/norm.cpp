#include "rbno/analysis/norm.hpp"

#include "rbno/physics/integrate.hpp"

namespace rbno::analysis {
namespace {

Matrix with_lifts(const Functions& functions) {
  return functions.lifts->added_to(functions.values);
}

} // namespace

Norm::Norm(const physics::Problem& problem, const field::Field& field, physics::Form form)
    : _problem(problem), _form(std::move(form)), _coefficients(field.centre()) {}

Norm Norm::h(const physics::Problem& problem, const field::Field& field) {
  return {problem, field, problem.physics().norm};
}

Norm Norm::l2_h1(const physics::Problem& problem, const field::Field& field) {
  physics::Form form = problem.physics().norm;
  const fem::JetLayout layout = problem.physics().layout;
  for (int component = 0; component < layout.components; ++component)
    form.rows.col(layout.divergence(component)).setZero();
  return {problem, field, std::move(form)};
}

Norm Norm::l2(const physics::Problem& problem, const field::Field& field) {
  return {problem, field, physics::l2_norm(problem.physics().layout)};
}

physics::Integrand Norm::on(const std::shared_ptr<const fem::Space>& space,
                            const fem::Space& other) const {
  return _problem.integrand_on(space, _form, std::max(space->order(), other.order()));
}

Vector Norm::squares(const Functions& functions) const {
  return physics::integrate(on(functions.space, *functions.space), _coefficients, functions.values);
}

Norm Norm::at(const Matrix& coefficients) const {
  Norm norm = *this;
  if (_problem.is_balanced())
    norm._coefficients = coefficients;
  return norm;
}

Vector Norm::squared_sizes(const Functions& solutions) const {
  return solutions.lifts == nullptr ? squares(solutions)
                                    : squares({solutions.space, with_lifts(solutions)});
}

Vector Norm::squared_distances(const Functions& one, const Functions& other) const {
  if (one.lifts != other.lifts && one.lifts != nullptr && other.lifts != nullptr)
    return physics::squared_distances(on(one.space, *other.space), with_lifts(one),
                                      on(other.space, *one.space), with_lifts(other),
                                      _coefficients);
  return physics::squared_distances(on(one.space, *other.space), one.values,
                                    on(other.space, *one.space), other.values, _coefficients);
}

Vector Norm::relative_errors(const Functions& answers, const Functions& references) const {
  return squared_distances(references, answers)
      .cwiseQuotient(squared_sizes(references))
      .cwiseSqrt();
}

Matrix Norm::inner_products(const Functions& functions) const {
  return physics::inner_products(on(_problem.loss().space, *functions.space),
                                 on(functions.space, _problem.space()), functions.values,
                                 _coefficients);
}

Vector potential_errors(const physics::Problem& problem, const Matrix& answers,
                        const physics::Problem& other, const Matrix& solutions,
                        const Matrix& coefficients) {
  const physics::Form form = physics::potential_energy(problem.physics());
  const int order = std::max(problem.space().order(), other.space().order());
  const physics::Integrand energy = other.integrand(form, order);
  const Matrix exact = other.lifts().added_to(solutions);
  return physics::squared_distances(energy, exact, problem.integrand(form, order),
                                    problem.lifts().added_to(answers), coefficients)
      .cwiseQuotient(physics::integrate(energy, coefficients, exact))
      .cwiseSqrt();
}

} // namespace rbno::analysis
