#include "rbno/analysis/energy_bound.hpp"

#include "rbno/fem/friedrichs.hpp"

namespace rbno::analysis {

EnergyBound::EnergyBound(const physics::Problem& problem, double friedrichs)
    : _residuals(problem.loss()), _scales(problem.scales()), _friedrichs(friedrichs) {
  _residuals.form.weighting = project::Weighting::plain;
}

std::optional<EnergyBound> EnergyBound::make(const physics::Problem& problem) {
  if (problem.space().layout().components != 1)
    return std::nullopt;
  const mesh::Mesh& mesh = problem.space().mesh();
  std::vector<bool> fixed(mesh.facets.size());
  for (Index facet = 0; facet < std::ssize(fixed); ++facet)
    fixed[facet] = problem.conditions().is_dirichlet(facet, 0);
  try {
    const double constant = fem::bound_friedrichs_constant(mesh, fixed);
    return std::isfinite(constant) ? std::optional(EnergyBound(problem, constant)) : std::nullopt;
  } catch (const fem::FactorTooLarge&) {
    return std::nullopt;
  }
}

std::vector<EnergyError> EnergyBound::operator()(const Matrix& coefficients,
                                                 const Matrix& solutions) const {
  using Row = Eigen::Array<double, 1, Eigen::Dynamic>;
  const mesh::Mesh& mesh = _residuals.space->mesh();
  const Matrix& remainders = _residuals.data.remainders;
  physics::CellTerms terms(_residuals);
  const Index weighted = terms.weighted_terms();
  Row constitutive = Row::Zero(solutions.cols());
  Row balance = constitutive;
  Row energy = constitutive;
  Row least;
  Matrix gradients;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    terms.tabulate(cell);
    terms.evaluate(solutions);
    terms.add_data();
    gradients = terms.potential.topRows(weighted);
    terms.weigh(coefficients);
    energy += (gradients.array() * terms.potential.topRows(weighted).array()).colwise().sum();
    terms.flux += terms.potential;
    // No rule is exact for 1 / p where p varies, but its largest value in the cell is safe.
    if (_residuals.location == field::Location::cells)
      least = coefficients.row(cell);
    else
      least = coefficients(mesh.cells.row(cell), Eigen::all).colwise().minCoeff();
    constitutive +=
        (terms.flux.topRows(weighted).colwise().squaredNorm().array() + remainders(cell, 0)) /
        least;
    balance +=
        terms.flux.bottomRows(terms.points()).colwise().squaredNorm().array() + remainders(cell, 1);
  }

  const double scale = _scales.coefficient;
  const double unit =
      _scales.potential * std::sqrt(scale * std::pow(_scales.length, mesh.dimension - 2));
  std::vector<EnergyError> errors(solutions.cols());
  for (Index i = 0; i < solutions.cols(); ++i)
    errors[i] = {unit * std::sqrt(scale * constitutive[i]),
                 unit * _friedrichs *
                     std::sqrt(scale * balance[i] / coefficients.col(i).minCoeff()),
                 unit * std::sqrt(energy[i])};
  return errors;
}

} // namespace rbno::analysis
