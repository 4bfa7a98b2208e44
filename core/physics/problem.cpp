#include "rbno/physics/problem.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/physics/form_data.hpp"

namespace rbno::physics {
namespace {

mesh::Mesh divided(mesh::Mesh mesh, double length) {
  mesh.points /= length;
  return mesh;
}

/// Null if its factor would take more than `bytes`.
std::unique_ptr<const fem::Minimiser> direct_within(double bytes, const fem::DofMap& dofs,
                                                    const std::vector<bool>& fixed,
                                                    fem::Ordering ordering) {
  try {
    auto minimiser = std::make_unique<const fem::Minimiser>(dofs, fixed, ordering);
    if (minimiser->cost().bytes <= bytes)
      return minimiser;
  } catch (const fem::FactorTooLarge&) {
    return nullptr;
  }
  return nullptr;
}

} // namespace

Problem::Problem(const project::Project& project, const mesh::Mesh& mesh, const field::Field& field,
                 int order)
    : _location(field.location()), _solver_type(project.elements.solver),
      _physics(make_physics(project.physics, mesh.dimension)),
      _scales(make_scales(project.scales, mesh, field, _physics)),
      _conditions(project.boundaries, mesh, _physics),
      _space(std::make_shared<fem::Space>(divided(mesh, _scales.length), order,
                                          _physics.layout.components)),
      _lifts(make_lifts(mesh, *_space, _conditions, _scales)),
      _loss(integrand(_physics.loss, order)) {
  _loss.data = make_form_data(*_space, _physics, _lifts, _scales, _loss.rule);
}

Integrand Problem::integrand(const Form& form, int order) const {
  // Terms have degree order + 1, unless they take roots of a coefficient that varies in the cell.
  const bool is_polynomial =
      form.weighting == project::Weighting::plain || _location == field::Location::cells;
  const int degree = 2 * order + (is_polynomial ? 2 : 3);
  return {_space, form, fem::make_quadrature(_space->mesh().dimension, degree), _location,
          _scales.coefficient};
}

Solver::Solver(const Problem& problem, fem::Ordering ordering, double memory)
    : _loss(problem.loss()) {
  const std::vector<bool> fixed = fixed_dofs(problem.space(), problem.conditions());
  const double budget = memory / 2;
  if (problem.solver_type() == project::SolverType::direct)
    _direct = std::make_unique<fem::Minimiser>(problem.space().dofs(), fixed, ordering);
  else if (problem.solver_type() == project::SolverType::automatic)
    _direct = direct_within(budget, problem.space().dofs(), fixed, ordering);
  if (is_iterative())
    _iterative = std::make_unique<fem::IterativeMinimiser>(problem.space(), fixed, budget);
}

fem::FactorCost Solver::cost() const {
  return is_iterative() ? _iterative->cost() : _direct->cost();
}

int Solver::threads_that_fit() const {
  const double fitting = 0.8 * machine_memory() / std::max(cost().bytes, 1.0);
  return static_cast<int>(std::clamp<double>(fitting, 1, thread_count()));
}

Vector Solver::solve(const Vector& coefficient) const {
  require_memory(cost().bytes, "geometry", "one finite element solution",
                 is_iterative() ? "Use a coarser mesh or a lower elements.order."
                                : "Set elements.solver to auto, or use a coarser mesh.");
  const Matrix column = coefficient;
  CellTerms terms(_loss);
  const auto cell_form = [&](Index cell, Matrix& form) {
    terms.tabulate(cell);
    terms.quadratic_form(column, form);
  };
  return is_iterative() ? _iterative->solve(cell_form).dofs : _direct->solve(cell_form);
}

} // namespace rbno::physics
