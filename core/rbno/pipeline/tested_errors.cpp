#include "rbno/pipeline/tested_errors.hpp"

#include "rbno/analysis/distribution.hpp"
#include "rbno/analysis/norm.hpp"
#include "rbno/base/error.hpp"
#include "rbno/base/parallel.hpp"

#include <nlohmann/json.hpp>

namespace rbno::pipeline {
namespace {

bool has_errors_to_test(const Simulation& simulation) {
  return !simulation.quantities().empty() || !analysis::has_sound_estimate(simulation.problem());
}

/// The first solutions of a set if it is stored, and otherwise fewer that are solved now.
Matrix first_solutions(const Simulation& simulation, const physics::Problem& problem,
                       const SolutionSet& set, Index unstored) {
  // Their arrays take at most about 250 MB.
  const Index most = std::clamp<Index>(30'000'000 / problem.space().size(), 2, 32);
  if (set.is_finished())
    return set.read(0, std::min(set.count(), most));
  const physics::Solver solver(problem, fem::Ordering::quick);
  const ThreadLimit limit(solver.threads_that_fit());
  Matrix solutions(problem.size(), std::min(set.count(), unstored));
  parallel_for(solutions.cols(), [&](Index i) {
    solutions.col(i) = solver.solve(simulation.sample(Stream::test, i));
  });
  return solutions;
}

Vector root_mean_squares(const Matrix& errors, const Matrix& scales) {
  const Matrix shares = (scales.array() > 0).select(errors.cwiseQuotient(scales), 0);
  return shares.colwise().norm() / std::sqrt(shares.rows());
}

TestedErrors measure_errors(const Plan& plan, const analysis::Surrogate& surrogate,
                            bool tries_higher) {
  const Simulation& simulation = plan.simulation();
  const physics::Problem& problem = simulation.problem();
  const Matrix solutions =
      first_solutions(simulation, problem, plan.test_solutions(problem.space().order()), 4);
  const Matrix coefficients = simulation.samples(Stream::test, 0, solutions.cols());
  Matrix answers(solutions.rows(), solutions.cols());
  Vector estimates(solutions.cols());
  for (Index i = 0; const analysis::Answer& answer :
                    analysis::find_answers(surrogate.estimator(), &surrogate, coefficients, {})) {
    answers.col(i) = answer.solution;
    estimates[i++] = answer.cautious_estimate;
  }

  const SerialScope serial;
  const Matrix exact = analysis::evaluate(simulation.quantities(), solutions, coefficients);
  const Matrix predicted = analysis::evaluate(simulation.quantities(), answers, coefficients);
  Matrix magnitudes = lengths_of(simulation.quantities(), predicted);
  TestedErrors errors{.typical = Vector(exact.cols()), .largest_estimate = estimates.maxCoeff()};
  for (Index number = 0; number < exact.cols(); ++number) {
    Vector sorted = magnitudes.col(number);
    std::sort(sorted.begin(), sorted.end());
    errors.typical[number] = analysis::quantile_of(sorted, 0.5);
    magnitudes.col(number) = magnitudes.col(number).cwiseMax(errors.typical[number]);
  }
  errors.surrogate = root_mean_squares(predicted - exact, estimates.asDiagonal() * magnitudes);

  const auto compare_with_higher = [&] {
    const Discretisation& higher = simulation.higher_order();
    const Matrix all = first_solutions(simulation, higher.problem, plan.higher_solutions(), 1);
    const Index count = std::min(all.cols(), solutions.cols());
    const Matrix better = all.leftCols(count);
    errors.mesh =
        error_over_difference * root_mean_squares(analysis::evaluate(higher.quantities, better,
                                                                     coefficients.leftCols(count)) -
                                                      exact.topRows(count),
                                                  magnitudes.topRows(count));
    if (!analysis::has_sound_estimate(problem))
      errors.energy = analysis::potential_errors(problem, answers.leftCols(count), higher.problem,
                                                 better, coefficients.leftCols(count))
                          .norm() /
                      std::sqrt(count);
  };
  if (tries_higher)
    try_higher_order(compare_with_higher);
  return errors;
}

} // namespace

bool try_higher_order(const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const Cancelled&) {
    throw;
  } catch (const std::system_error&) {
    throw;
  } catch (const std::runtime_error&) {
    return false;
  }
}

Matrix lengths_of(std::span<const analysis::Quantity> quantities, const Matrix& numbers) {
  Matrix lengths(numbers.rows(), numbers.cols());
  for (Index first = 0; const analysis::Quantity& quantity : quantities) {
    lengths.middleCols(first, quantity.size()).colwise() =
        numbers.middleCols(first, quantity.size()).rowwise().norm();
    first += quantity.size();
  }
  return lengths;
}

Vector TestedErrors::expected(std::span<const analysis::Quantity> quantities, const Vector& numbers,
                              double cautious_estimate) const {
  const Vector magnitudes =
      lengths_of(quantities, numbers.transpose()).transpose().cwiseMax(typical);
  const Vector of_mesh =
      mesh.size() > 0 ? mesh : Vector::Constant(numbers.size(), cautious_estimate);
  // The test samples say nothing of an answer whose estimate is far beyond theirs.
  const double untested = std::max(cautious_estimate - 3 * largest_estimate, 0.0);
  return magnitudes.array() *
         (of_mesh.array() + (cautious_estimate * surrogate.array()).max(untested));
}

bool lacks_tested_errors(const Plan& plan) {
  return has_errors_to_test(plan.simulation()) && !plan.errors().is_finished();
}

TestedErrors find_tested_errors(const Plan& plan, const analysis::Surrogate& surrogate) {
  if (!has_errors_to_test(plan.simulation()))
    return {};
  const store::StageFolder stage = plan.errors();
  if (!stage.is_finished())
    return measure_errors(plan, surrogate, /*tries_higher=*/true);
  const Matrix rows = store::read_array(stage.path() / "errors.npy");
  const nlohmann::json results = stage.results();
  return {rows.row(0), rows.rows() > 2 ? Vector(rows.row(2)) : Vector(), rows.row(1),
          results.at("largest_estimate"), results.at("energy")};
}

void store_tested_errors(const StageContext& context, const analysis::Surrogate& surrogate) {
  const Simulation& simulation = context.plan.simulation();
  if (!lacks_tested_errors(context.plan))
    return;
  const bool has_higher = try_higher_order([&] {
    context.plan.higher_solutions().complete(simulation, simulation.higher_order().problem,
                                             "the next order", context.progress);
  });
  const Task task(context.progress, "errors of the quantities", 1);
  const TestedErrors errors = measure_errors(context.plan, surrogate, has_higher);
  Matrix rows(errors.mesh.size() > 0 ? 3 : 2, errors.typical.size());
  rows.row(0) = errors.typical;
  rows.row(1) = errors.surrogate;
  if (errors.mesh.size() > 0)
    rows.row(2) = errors.mesh;
  const store::StageFolder stage = context.plan.errors();
  store::write_array(stage.begin() / "errors.npy", rows);
  // JSON has no number for an overflow.
  const auto finite = [](double error) { return std::fmin(error, 1e300); };
  stage.finish(
      {{"largest_estimate", finite(errors.largest_estimate)}, {"energy", finite(errors.energy)}});
}

} // namespace rbno::pipeline
