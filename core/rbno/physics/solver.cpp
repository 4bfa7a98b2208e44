// The heavy terms of the balanced loss cost a factorisation as many digits as they outweigh the
// others. The loss's gradient, which comes from the residuals themselves, loses none. So a factor
// serves only as the preconditioner of conjugate gradients, and usually one step suffices.

#include "rbno/base/parallel.hpp"
#include "rbno/physics/amplitudes.hpp"
#include "rbno/physics/galerkin.hpp"
#include "rbno/physics/integrate.hpp"
#include "rbno/physics/problem.hpp"

#include <utility>

namespace rbno::physics {
namespace {

using FactorList = std::list<fem::Minimiser::Factor>;

/// Roughly the most by which the heavy terms outweigh the others in any cell's matrix. By the
/// inverse inequality that is their weight times p (k + 1)^4 / h^2.
double heaviness(const Integrand& loss, const Vector& coefficient, const Vector& moduli) {
  const mesh::Mesh& mesh = loss.space->mesh();
  double most = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const double p = loss.location == field::Location::cells
                         ? coefficient[cell]
                         : coefficient(mesh.cells.row(cell)).maxCoeff();
    most = std::max(most, p * moduli[cell] * mesh::CellMap(mesh, cell).inverse.squaredNorm());
  }
  return most / loss.coefficient_scale * loss.form.rows.row(loss.form.weighted).squaredNorm() *
         std::pow(loss.space->order() + 1, 4);
}

Vector joined(const Vector& dofs, const Vector& amplitudes) {
  Vector solution(dofs.size() + amplitudes.size());
  solution << dofs, amplitudes;
  return solution;
}

/// Conjugate gradients on the loss, preconditioned by the sum of some factors' inverses.
class ConjugateGradients {
public:
  ConjugateGradients(const Problem& problem, const Integrand& loss, const Vector& coefficient,
                     const Vector& amplitudes, FactorList& factors)
      : _problem(problem), _loss(loss), _coefficient(coefficient), _amplitudes(amplitudes),
        _factors(factors) {}

  /// Each round starts from the true residual, which the recurrence drifts away from.
  /// @return Whether the error that is left is too small to matter
  [[nodiscard]] bool polish(Vector& solution) {
    constexpr int most_rounds = 8;
    constexpr double goal = 1e-18; // Of the squared error, over the energy
    constexpr double acceptable = 1e-7;
    double before = HUGE_VAL;
    for (int round = 1;; ++round) {
      const Vector residual = -half_gradients(_loss, _coefficient, solution);
      const Vector descent = precondition(residual);
      // r' M^-1 r estimates the squared error, as far as the factors M are near the matrix.
      const double square = residual.dot(descent);
      const double energy = _problem.squared_sizes(_coefficient, joined(solution, _amplitudes))[0];
      if (!(square > goal * energy && square < before / 4) || round == most_rounds)
        return square <= acceptable * energy;
      const int steps =
          descend(solution, residual, descent, std::max(goal * energy, 1e-14 * square));
      if (steps <= 2 && square <= acceptable * energy)
        return solution.allFinite();
      before = square;
    }
  }

private:
  [[nodiscard]] Vector precondition(const Vector& residual) {
    Vector sum = Vector::Zero(residual.size());
    for (fem::Minimiser::Factor& factor : _factors)
      sum += factor.solve(residual);
    return sum;
  }

  /// @return How many steps it took
  int descend(Vector& solution, Vector residual, Vector direction, double goal) {
    constexpr int most_steps = 300;
    int steps = 0;
    for (double square = residual.dot(direction); square > goal && steps < most_steps; ++steps) {
      const Vector image = apply_matrix(_loss, _coefficient, direction);
      const double length = square / direction.dot(image);
      solution += length * direction;
      residual -= length * image;
      const Vector descent = precondition(residual);
      const double previous = std::exchange(square, residual.dot(descent));
      direction = descent + square / previous * direction;
    }
    return steps;
  }

  const Problem& _problem;
  const Integrand& _loss;
  Matrix _coefficient;
  const Vector& _amplitudes;
  FactorList& _factors;
};

} // namespace

Solver::Solver(const Problem& problem, fem::Ordering ordering, double memory) : _problem(problem) {
  const fem::Space& space = problem.space();
  const std::vector<bool> fixed = fixed_dofs(space, problem.conditions());
  const double budget = memory / 2;
  if (problem.solver_type() == project::SolverType::direct)
    _direct.emplace_back(space, fixed, fem::Block::whole(space), ordering);
  else if (problem.solver_type() == project::SolverType::automatic)
    plan_factors({fem::Block::whole(space)}, fixed, ordering, budget);
  // No small patch holds the stresses that are both in balance and symmetric, but the heavy terms
  // all but decouple the stress from the displacement.
  if (_direct.empty() && problem.loss().form.moments > 0)
    plan_factors({fem::Block::fluxes(space), fem::Block::potentials(space)}, fixed, ordering,
                 0.8 * memory);
  if (_direct.empty())
    _iterative = std::make_unique<fem::IterativeMinimiser>(space, fixed, budget);
}

void Solver::plan_factors(std::initializer_list<fem::Block> blocks, const std::vector<bool>& fixed,
                          fem::Ordering ordering, double bytes) {
  try {
    for (const fem::Block block : blocks)
      _direct.emplace_back(_problem.space(), fixed, block, ordering);
    if (cost().bytes > bytes)
      _direct.clear();
  } catch (const fem::FactorTooLarge&) {
    _direct.clear();
  }
}

fem::FactorCost Solver::cost() const {
  if (_iterative)
    return _iterative->cost();
  fem::FactorCost sum;
  for (const BlockPlan& plan : _direct) {
    sum.flops += plan.minimiser.cost().flops;
    sum.bytes += plan.minimiser.cost().bytes;
  }
  // A step reads the factors twice, and a byte takes about as long as two operations.
  constexpr double typical_steps = 40;
  if (is_iterative())
    sum.flops += typical_steps * 4 * sum.bytes;
  return sum;
}

int Solver::threads_that_fit() const {
  const double fitting = 0.8 * machine_memory() / std::max(cost().bytes, 1.0);
  return static_cast<int>(std::clamp<double>(fitting, 1, thread_count()));
}

Vector Solver::solve(const Vector& coefficient) const {
  const Amplitudes* const amplitudes = _problem.amplitudes().get();
  return solve(coefficient, amplitudes != nullptr ? Vector((*amplitudes)(coefficient)) : Vector());
}

Vector Solver::solve(const Vector& coefficient, const Vector& amplitudes) const {
  require_memory(cost().bytes, "geometry", "one finite element solution",
                 is_iterative() ? "Use a coarser mesh or a lower elements.order."
                                : "Set elements.solver to auto, or use a coarser mesh.");
  if (!_problem.is_balanced()) {
    const fem::Minimiser::CellForm forms = cell_forms(_problem.loss(), coefficient);
    return _iterative ? _iterative->solve(forms).dofs : _direct.front().minimiser.solve(forms);
  }
  const SerialScope serial;
  std::optional<Integrand> own = _problem.heavier_loss(coefficient);
  if (_problem.amplitudes()) {
    const Vector unsolved = joined(Vector::Zero(_problem.space().size()), amplitudes);
    if (amplitudes.isZero(0))
      return unsolved;
    own = shifted(own.value_or(_problem.loss()), unsolved);
  }
  const Integrand& loss = own ? *own : _problem.loss();
  if (!_iterative)
    return joined(solve_by_factors(loss, coefficient, amplitudes), amplitudes);
  // The first residual is mostly that of the heavy terms, so a second round removes the rest.
  const Vector first = _iterative->solve(cell_forms(loss, coefficient)).dofs;
  const Integrand rest = shifted(loss, first);
  return joined(first + _iterative->solve(cell_forms(rest, coefficient), 1e-4).dofs, amplitudes);
}

// Where the heavy terms would leave no digit, the factor is that of lighter ones. That spreads the
// spectrum into two clusters and the few softest modes, which takes some more steps.
Vector Solver::solve_by_factors(const Integrand& loss, const Vector& coefficient,
                                const Vector& amplitudes) const {
  constexpr double heaviest = 1e13;
  constexpr int attempts = 3;
  double relief =
      std::min(heaviest / heaviness(loss, coefficient, _problem.moduli(coefficient)), 1.0);
  for (int attempt = 0; attempt < attempts; ++attempt, relief /= 100) {
    FactorList factors;
    for (const BlockPlan& plan : _direct)
      factors.emplace_back(plan.minimiser,
                           plan.block.part_of(*loss.space, cell_forms(loss, coefficient, relief)));
    if (!std::ranges::all_of(factors, &fem::Minimiser::Factor::is_definite))
      continue;
    Vector solution = Vector::Zero(loss.space->size());
    for (fem::Minimiser::Factor& factor : factors)
      solution += factor.minimiser();
    if (ConjugateGradients(_problem, loss, coefficient, amplitudes, factors).polish(solution))
      return solution;
  }
  throw round_off_error();
}

} // namespace rbno::physics
