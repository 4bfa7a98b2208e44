#include "rbno/physics/stiffness_evaluator.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace rbno::physics {
namespace {

constexpr std::string_view range_remedy = "Correct the formula, or the parameter's value or range. "
                                          "A normal parameter reaches 4.5 deviations from "
                                          "its mean; a log_normal one stays positive.";

} // namespace

StiffnessEvaluator::StiffnessEvaluator(const project::Stiffness& stiffness)
    : _stiffness(stiffness) {
  const auto add = [](auto& grid, const project::Expression& formula) {
    grid.formulas.emplace_back(formula);
    grid.by_point = grid.by_point || formula.depends_on_position();
    grid.by_sample = grid.by_sample || !formula.parameters().empty();
  };
  add(_moduli, stiffness.modulus);
  for (const project::Expression& argument : stiffness.arguments)
    add(_roots, argument);
}

template <typename Value, typename Compute>
void StiffnessEvaluator::fill(Grid<Value>& grid, const Points& points, bool are_new,
                              const Compute& compute) {
  if (!grid.values.empty() && !grid.by_point && !(grid.by_sample && are_new))
    return;
  grid.points = grid.by_point ? points.rows() : 1;
  grid.samples = grid.by_sample ? _parameters.cols() : 1;
  grid.values.clear();
  for (Index sample = 0; sample < grid.samples; ++sample) {
    for (project::Evaluator& formula : grid.formulas)
      formula.set_parameters(_parameters.col(sample));
    for (Index point = 0; point < grid.points; ++point)
      grid.values.push_back(compute(grid.by_point ? Point(points.row(point)) : Point::Zero()));
  }
}

void StiffnessEvaluator::evaluate(const Points& points, const MatrixView& parameters) {
  const bool are_new = parameters.cols() != _parameters.cols() ||
                       parameters.rows() != _parameters.rows() || parameters != _parameters;
  if (are_new)
    _parameters = parameters;
  fill(_moduli, points, are_new, [this](const Point& point) { return find_modulus(point); });
  if (has_shape())
    fill(_roots, points, are_new, [this](const Point& point) { return find_root(point); });
}

double StiffnessEvaluator::find_modulus(const Point& point) {
  const double modulus = _moduli.formulas.front()(point);
  if (modulus <= 0)
    throw InputError(_stiffness.modulus.key(),
                     fmt::format("{} must be positive{}, but is {:.6g}{}", _stiffness.name,
                                 _stiffness.arguments.size() > 1 ? " definite" : "", modulus,
                                 _moduli.formulas.front().circumstances()),
                     _moduli.by_sample ? range_remedy : "Give a value above 0.");
  return modulus;
}

ShapeRoot StiffnessEvaluator::find_root(const Point& point) {
  Vector arguments(_roots.formulas.size());
  for (Index i = 0; project::Evaluator & formula : _roots.formulas)
    arguments[i++] = formula(point);
  if (const Matrix shape = _stiffness.shape(arguments); shape.size() > 0) {
    const Vector spectrum = shape.selfadjointView<Eigen::Lower>().eigenvalues();
    if (spectrum.minCoeff() > 1e-14 * spectrum.maxCoeff()) {
      const Eigen::LLT<Matrix> factor(shape);
      return {factor.matrixL().solve(Matrix::Identity(shape.rows(), shape.rows())),
              factor.matrixU(), spectrum.minCoeff()};
    }
  }
  std::string circumstances;
  for (const project::Evaluator& formula : _roots.formulas) {
    if (const std::string own = formula.circumstances();
        circumstances.find(own) == std::string::npos)
      circumstances += own;
  }
  // The key of a whole list, without the index of its first entry.
  std::string key = _stiffness.arguments.front().key();
  while (arguments.size() > 1 && key.ends_with("[0]"))
    key.resize(key.size() - 3);
  throw InputError(key,
                   fmt::format("{}, but is {:.6g}{}", _stiffness.requirement,
                               fmt::join(arguments, ", "), circumstances),
                   _roots.by_sample ? range_remedy : "Correct it.");
}

double StiffnessEvaluator::least_modulus(Index sample) const {
  double least = HUGE_VAL;
  for (Index point = 0; point < _moduli.points; ++point)
    least = std::min(least, modulus(point, sample));
  return least;
}

double StiffnessEvaluator::least_eigenvalue(Index sample) const {
  double least = has_shape() ? HUGE_VAL : 1;
  for (Index point = 0; has_shape() && point < _roots.points; ++point)
    least = std::min(least, root(point, sample).least);
  return least;
}

void require_positive(const project::Expression& formula, std::string name,
                      const Matrix& parameters) {
  const project::Stiffness as_stiffness{.modulus = formula, .name = std::move(name)};
  StiffnessEvaluator(as_stiffness).evaluate({}, parameters);
}

} // namespace rbno::physics
