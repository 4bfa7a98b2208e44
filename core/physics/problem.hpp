#pragma once

#include "rbno/base/memory.hpp"
#include "rbno/fem/iterative_minimiser.hpp"
#include "rbno/physics/integrand.hpp"
#include "rbno/physics/lifts.hpp"

namespace rbno::physics {

/// A project's equation, made dimensionless and discretised at one order: all that does not
/// depend on the coefficient. Its functions are the lifted variables (sigma°, u°).
class Problem {
public:
  /// @throws InputError
  Problem(const project::Project& project, const mesh::Mesh& mesh, const field::Field& field,
          int order);

  [[nodiscard]] const Physics& physics() const { return _physics; }
  [[nodiscard]] const Scales& scales() const { return _scales; }
  [[nodiscard]] const Conditions& conditions() const { return _conditions; }
  [[nodiscard]] const fem::Space& space() const { return *_space; }
  [[nodiscard]] const Lifts& lifts() const { return _lifts; }
  [[nodiscard]] const Integrand& loss() const { return _loss; }
  [[nodiscard]] project::SolverType solver_type() const { return _solver_type; }

  /// A form without lifts and sources, with a rule that suits functions of up to `order`.
  [[nodiscard]] Integrand integrand(const Form& form, int order) const;
  /// The norm of H(div) x H1. Integrate it with the coefficient at the field's centre.
  [[nodiscard]] Integrand norm() const { return integrand(_physics.norm, _space->order()); }

private:
  field::Location _location;
  project::SolverType _solver_type;
  Physics _physics;
  Scales _scales;
  Conditions _conditions;
  std::shared_ptr<const fem::Space> _space;
  Lifts _lifts;
  Integrand _loss;
};

/// Finds finite element solutions of a problem, which must outlive it.
class Solver {
public:
  /// @param memory What the machine has, for the choice of the method
  Solver(const Problem& problem, fem::Ordering ordering, double memory = machine_memory());

  /// The function with the least loss. Several threads may call this at once.
  [[nodiscard]] Vector solve(const Vector& coefficient) const;
  [[nodiscard]] fem::FactorCost cost() const;
  /// How many of the engine's threads can solve at once, each with a factor of its own.
  [[nodiscard]] int threads_that_fit() const;
  [[nodiscard]] bool is_iterative() const { return _direct == nullptr; }

private:
  const Integrand& _loss;
  std::unique_ptr<const fem::Minimiser> _direct;
  std::unique_ptr<const fem::IterativeMinimiser> _iterative;
};

} // namespace rbno::physics
