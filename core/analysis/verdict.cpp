#include "rbno/analysis/verdict.hpp"

#include "rbno/learn/recipe.hpp"
#include "rbno/physics/integrate.hpp"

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

std::string describe_accuracy(const TestSummary& test, double estimate,
                              const project::Elements& elements) {
  const std::string figures =
      fmt::format("on {} unseen samples its error is {}, and its own estimate is {}.", test.samples,
                  describe_share(test.relative_h_error), describe_share(estimate));
  if (elements.reference_order > elements.order)
    return fmt::format("The surrogate is {}: {}", grade(std::max(test.relative_h_error, estimate)),
                       figures);
  return fmt::format("The mesh's error was not measured, and in bending it can far exceed the "
                     "estimate: {}. Against finite elements of order {} on this mesh, {}",
                     elements.order < project::highest_order ? "raise the reference order to see it"
                                                             : "compare with a finer mesh",
                     elements.reference_order, figures);
}

std::string describe_trust(const TestSummary& test) {
  return fmt::format(
      "On each sample the error was {:.3g} to {:.3g} times its estimate.{}", test.ratio_min,
      test.ratio_max,
      test.ratio_median > 2
          ? " The estimate is too hopeful, as it is on a coarse mesh in bending, and the reference "
            "may be far off too. Refine until the results stop changing."
          : "");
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

double driving_loss(const physics::Problem& problem, const Vector& coefficient) {
  const double loss =
      physics::integrate(problem.loss(), coefficient, Matrix::Zero(problem.space().size(), 1))[0];
  // A constant Dirichlet value leaves round-off in the gradient of its lift.
  return std::sqrt(loss) <= 1e-10 * problem.lifts().dirichlet.cwiseAbs().maxCoeff() ? 0 : loss;
}

// Where a mesh cannot follow a soft mode, as in bending, least squares gives up on a share of the
// load. That share of the loss at zero remains, and the solution is too small, while the estimate
// is small beside the solution's norm.
std::optional<std::string> judge_mesh(const physics::Problem& problem, const field::Field& field,
                                      const Vector& coefficient, const Vector& solution) {
  const double loss = physics::integrate(problem.loss(), coefficient, solution)[0];
  const double drive = driving_loss(problem, coefficient);
  const double squared_norm = physics::integrate(problem.norm(), field.centre(), solution)[0];
  if (drive == 0 || loss <= 0.01 * std::min(drive, squared_norm))
    return std::nullopt;
  return fmt::format(
      "The mesh is too coarse. The finite element solution's estimated error is {}, "
      "and it leaves {} of the load's residual; in bending it can be too small by over twice "
      "that. Refine the mesh{} until the results stop changing.",
      describe_share(std::min(std::sqrt(loss / squared_norm), 1.0)), describe_share(loss / drive),
      problem.space().order() < project::highest_order ? " or raise elements.order" : "");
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

  verdict.accuracy = describe_accuracy(test, verdict.relative_estimate, project.elements);
  verdict.trust = describe_trust(test);
  verdict.advice = fmt::format("The {} limits it most, with {} of the loss. {}",
                               std::array{"mesh", "basis", "network"}.at(largest),
                               describe_share(verdict.shares.at(largest)),
                               remedy(verdict.limit, project, basis_size));
  return verdict;
}

} // namespace rbno::analysis
