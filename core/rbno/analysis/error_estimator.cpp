#include "rbno/analysis/error_estimator.hpp"

#include "rbno/analysis/accuracy_report.hpp"
#include "rbno/field/range_check.hpp"
#include "rbno/physics/amplitudes.hpp"
#include "rbno/physics/integrate.hpp"

#include <fmt/format.h>

namespace rbno::analysis {

namespace {

/// @return The share by which the load cases miss a sample's loads
double check_load_shapes(const physics::Problem& problem, const Vector& sample,
                         std::vector<std::string>& notes) {
  if (!problem.amplitudes())
    return 0;
  const auto [share, key] = problem.amplitudes()->misfit(sample);
  if (share > physics::Amplitudes::tolerated_misfit)
    notes.push_back(fmt::format("For these parameters {} has a shape that the model holds only to "
                                "{}. Use `rbno solve` for it, or widen the ranges and train again.",
                                key, describe_share(share)));
  return share > 1e-9 ? share : 0;
}

} // namespace

bool has_sound_estimate(const physics::Problem& problem) {
  return problem.is_balanced() && problem.space().order() > 0;
}

std::vector<Answer> ErrorEstimator::operator()(const Matrix& coefficients,
                                               const reduce::FullSolutions& solutions,
                                               Method method) const {
  std::call_once(_checks_made, [this] {
    _bound = EnergyBound::make(_problem, _problem.part());
    if (!has_sound_estimate(_problem) && _problem.loss().is_simple())
      _equilibrium.emplace(_problem, _field);
  });
  const Vector squares = _problem.squared_sizes(coefficients, solutions.functions);
  const std::vector<EnergyError> bounds =
      _bound ? (*_bound)(coefficients, solutions.functions) : std::vector<EnergyError>();
  const std::vector<Disequilibrium> checks =
      _equilibrium ? (*_equilibrium)(coefficients, solutions.functions)
                   : std::vector<Disequilibrium>();

  const field::RangeCheck novelty(_field);
  const bool is_solved = method == Method::finite_element;
  std::vector<Answer> answers;
  for (Index i = 0; i < squares.size(); ++i) {
    const Vector coefficient = coefficients.col(i);
    Answer answer{method, solutions.functions.col(i), solutions.losses[i]};
    if (const std::optional<physics::Integrand> heavier = _problem.heavier_loss(coefficient))
      answer.loss = physics::integrate(*heavier, coefficient, answer.solution)[0];
    // An answer of zero misses all that there is.
    answer.relative_estimate = answer.loss == 0  ? 0
                               : squares[i] == 0 ? 1
                                                 : std::sqrt(answer.loss / squares[i]);
    answer.cautious_estimate =
        (is_solved ? 1 : novelty.excess(coefficient)) * answer.relative_estimate;
    if (const std::optional<std::string> warning =
            is_solved ? warn_of_coarse_mesh(_problem, _field, coefficient, answer.solution)
                      : novelty(coefficient))
      answer.notes.push_back(*warning);
    if (!is_solved)
      std::ranges::move(novelty.check_parameters(coefficient), std::back_inserter(answer.notes));
    if (_bound)
      answer.energy_error = bounds[i];
    if (!has_sound_estimate(_problem))
      heed(_equilibrium ? checks[i] : Disequilibrium{.is_at_rest = true}, answer);
    // Neither the loss nor the bound sees what has been lost of the project's formulas.
    const double lost =
        std::max(_problem.misread_error(), check_load_shapes(_problem, coefficient, answer.notes));
    answer.cautious_estimate = std::max(answer.cautious_estimate, lost);
    if (_bound && bounds[i].relative() < lost)
      answer.energy_error.reset();
    answers.push_back(std::move(answer));
  }
  return answers;
}

Answer ErrorEstimator::operator()(const Vector& coefficient, const Vector& solution) const {
  const reduce::FullSolutions solved{solution,
                                     physics::integrate(_problem.loss(), coefficient, solution)};
  return std::move((*this)(coefficient, solved, Method::finite_element).front());
}

void ErrorEstimator::heed(const Disequilibrium& found, Answer& answer) const {
  // The paper's estimate is in another norm than the checks, so they never quite agree. The bound
  // is also up to twice the error.
  constexpr double far_for_error = 2;
  constexpr double far_for_bound = 5;
  constexpr double negligible = 1e-6;
  const double estimate = answer.cautious_estimate;
  std::vector<std::string> findings;
  const auto weigh = [&](double error, double limit, fmt::format_string<std::string> finding) {
    if (error <= std::max(limit, negligible) || !std::isfinite(error))
      return;
    answer.cautious_estimate = std::max(answer.cautious_estimate, std::min(error, 1.0));
    findings.push_back(fmt::format(finding, describe_share(error)));
  };
  weigh(found.imbalance, std::clamp(estimate, 0.01, 0.05),
        "the reactions do not balance the loads, with an imbalance of {}");
  weigh(found.least_error, far_for_error * estimate, "the error in energy is at least {}");
  if (answer.energy_error && !found.is_at_rest)
    weigh(answer.energy_error->relative(), far_for_bound * estimate,
          "the guaranteed bound on the error in energy is {}");

  if (!findings.empty())
    answer.notes.push_back(fmt::format("The estimate of {} cannot be trusted: {}. {}",
                                       describe_share(estimate), fmt::join(findings, "; "),
                                       how_to_trust(_problem)));
  else if (_problem.space().order() == 0 && _problem.physics().skew.size() > 0)
    answer.notes.push_back("Order 0 is too coarse for elasticity, and its estimate may be far too "
                           "low. " +
                           how_to_trust(_problem));
}

const physics::Solver& ErrorEstimator::solver() const {
  const std::scoped_lock lock(_solver_mutex);
  if (!_solver)
    _solver = std::make_unique<physics::Solver>(_problem, fem::Ordering::quick);
  return *_solver;
}

} // namespace rbno::analysis
