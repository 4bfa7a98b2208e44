#include "rbno/analysis/verdict.hpp"

#include "rbno/learn/recipe.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rbno::analysis {
namespace {

std::string_view grade(double relative_error) {
  if (relative_error < 0.01)
    return "very accurate";
  if (relative_error < 0.05)
    return "accurate";
  return relative_error < 0.15 ? "rough" : "poor";
}

std::string describe_trust(const TestSummary& test, const project::Elements& elements) {
  std::string text =
      fmt::format("On each sample the error was {:.2g} to {:.2g} times its estimate.",
                  test.ratio_min, test.ratio_max);
  if (elements.reference_order <= elements.order)
    text += " That error leaves out the mesh's; raise the reference order to include it.";
  else if (test.ratio_max > 2)
    text += " The estimate is too hopeful here, as it is on a coarse mesh in bending.";
  return text;
}

std::string remedy(Limit limit, const project::Project& project, Index basis_size) {
  const Index snapshots = project.samples.snapshots;
  switch (limit) {
  case Limit::mesh:
    return fmt::format("Use smaller elements where the loss per cell is high{}.",
                       project.elements.order < project::highest_order
                           ? fmt::format(", or raise the order to {}", project.elements.order + 1)
                           : "");
  case Limit::basis:
    return fmt::format("Raise the basis size from {} to {}{}.", basis_size, 2 * basis_size,
                       snapshots < 4 * basis_size ? fmt::format(", and the snapshots from {} to {}",
                                                                snapshots, 4 * basis_size)
                                                  : "");
  case Limit::network:
    return fmt::format("Train for longer, such as {} steps, or widen the network.",
                       3 * learn::make_recipe(project, basis_size).steps);
  }
  return {};
}

} // namespace

std::string describe_share(double share) {
  const double percent = 100 * share;
  return percent >= 9.95 ? fmt::format("{:.0f}%", percent) : fmt::format("{:#.2g}%", percent);
}

Verdict judge(std::span<const Score> scores, const project::Project& project, Index basis_size) {
  const TestSummary test = summarise(scores);
  double squared_norm = 0;
  for (const Score& score : scores)
    squared_norm += score.h_norm * score.h_norm / static_cast<double>(scores.size());

  // The reduced solver stops just short of its minimum, which can upset the order by a hair.
  const double network = std::max(test.loss, std::numeric_limits<double>::min());
  const double mesh = std::min(test.fe_loss, network);
  const double basis = std::clamp(test.rb_loss, mesh, network);
  Verdict verdict{.shares = {mesh / network, (basis - mesh) / network, 1 - basis / network},
                  .relative_estimate = std::sqrt(test.loss / squared_norm)};
  const auto largest = std::ranges::max_element(verdict.shares) - verdict.shares.begin();
  verdict.limit = static_cast<Limit>(largest);

  verdict.accuracy = fmt::format(
      "The surrogate is {}: on {} unseen samples its error is {}, and its own estimate is {}.",
      grade(std::max(test.relative_h_error, verdict.relative_estimate)), test.samples,
      describe_share(test.relative_h_error), describe_share(verdict.relative_estimate));
  verdict.trust = describe_trust(test, project.elements);
  verdict.advice = fmt::format("The {} limits it most, with {} of the loss. {}",
                               std::array{"mesh", "basis", "network"}.at(largest),
                               describe_share(verdict.shares.at(largest)),
                               remedy(verdict.limit, project, basis_size));
  return verdict;
}

} // namespace rbno::analysis
