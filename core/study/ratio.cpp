// The true error of the project's network over its estimate.

#include "rbno/analysis/evaluation.hpp"
#include "rbno/pipeline/stored.hpp"
#include "rbno/study/context.hpp"

namespace rbno::study {
namespace {

/// Interpolates between the values, which ascend.
double quantile_of(const Vector& sorted, double share) {
  const double place = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<Index>(place);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   place - static_cast<double>(below));
}

} // namespace

void study_ratio(Context& context) {
  const Solved reference = context.solve(context.options.reference_order);
  const auto surrogate = pipeline::load_surrogate(context.stage.plan, context.stage.device);
  const analysis::Norm norm = analysis::Norm::h(context.problem(), context.field());
  const Matrix rows = context.measure("errors", 13, [&](Index first, Index size, const Heartbeat&) {
    const reduce::FullSolutions answers =
        surrogate->predict_in_full(context.coefficients(first, size));
    Matrix block(size, 2);
    block << answers.losses,
        norm.squared_distances({context.problem(), answers.functions},
                               {*reference.problem, reference.solutions.read(first, size)})
            .cwiseSqrt();
    return block;
  });

  Vector ratios(rows.rows());
  for (Index i = 0; i < rows.rows(); ++i)
    ratios[i] = analysis::Score{.loss = rows(i, 0), .h_error = rows(i, 1)}.ratio();
  Vector sorted = ratios;
  std::sort(sorted.begin(), sorted.end());
  context.result.add_row("ratio", {{"min", quantile_of(sorted, 0)},
                                   {"percentile_5", quantile_of(sorted, 0.05)},
                                   {"median", quantile_of(sorted, 0.5)},
                                   {"percentile_95", quantile_of(sorted, 0.95)},
                                   {"max", quantile_of(sorted, 1)},
                                   {"mean", ratios.mean()},
                                   {"std", deviation_of(ratios)}});
  for (Index i = 0; i < rows.rows(); ++i)
    context.result.add_row(
        "each_sample",
        {{"sample", i}, {"loss", rows(i, 0)}, {"h_error", rows(i, 1)}, {"ratio", ratios[i]}});
}

} // namespace rbno::study
