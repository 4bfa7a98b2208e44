#include "rbno/physics/problem.hpp"

#include "rbno/base/memory.hpp"
#include "rbno/physics/form_data.hpp"

namespace rbno::physics {
namespace {

mesh::Mesh divided(mesh::Mesh mesh, double length) {
  mesh.points /= length;
  return mesh;
}

} // namespace

Problem::Problem(const project::Project& project, const mesh::Mesh& mesh, const field::Field& field,
                 int order)
    : _location(field.location()), _physics(make_physics(project.physics, mesh.dimension)),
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

Solver::Solver(const Problem& problem, fem::Ordering ordering)
    : _loss(problem.loss()),
      _minimiser(problem.space().dofs(), fixed_dofs(problem.space(), problem.conditions()),
                 ordering) {}

Vector Solver::solve(const Vector& coefficient) const {
  require_memory(cost().bytes, "geometry", "the factor of one finite element solution",
                 "Use a coarser mesh or a lower elements.order.");
  const Matrix column = coefficient;
  CellTerms terms(_loss);
  return _minimiser.solve([&](Index cell, Matrix& form) {
    terms.tabulate(cell);
    terms.quadratic_form(column, form);
  });
}

} // namespace rbno::physics
