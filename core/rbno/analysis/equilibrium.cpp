#include "rbno/analysis/equilibrium.hpp"

#include "rbno/physics/boundary_data.hpp"
#include "rbno/physics/fine_data.hpp"
#include "rbno/physics/galerkin.hpp"
#include "rbno/physics/integrate.hpp"

namespace rbno::analysis {

EquilibriumCheck::EquilibriumCheck(const physics::Problem& problem, const field::Field& field)
    : _energy(
          problem.integrand(physics::potential_energy(problem.physics()), problem.space().order())),
      _dirichlet_lift(problem.lifts().dirichlet) {
  assemble_loads(problem);
  try {
    _stiffness =
        std::make_shared<physics::GalerkinFactor>(_energy, problem.conditions(), field.centre());
  } catch (const std::runtime_error&) {
    // The residual's work on the solution itself then gives a weaker bound.
  }
}

void EquilibriumCheck::assemble_loads(const physics::Problem& problem) {
  const fem::Space& space = problem.space();
  const fem::JetLayout jet = space.layout();
  physics::Physics own = problem.physics();
  own.loss = {Matrix::Identity(jet.size(), jet.size())};
  physics::Integrand jets = problem.integrand(own.loss, space.order());
  jets.data = physics::make_form_data(space, own, problem.lifts(), problem.scales(), jets.rule,
                                      problem.load_cases().front().sources);

  physics::CellTerms terms(jets);
  const Index points = terms.points();
  const Index half = jet.size() / 2 * points;
  Matrix cell_loads(space.mesh().cell_count(), jet.components);
  _loads.setZero(space.size());
  _divergences.setZero(jet.components, space.size());
  for (Index cell = 0; cell < cell_loads.rows(); ++cell) {
    terms.tabulate(cell);
    const auto dofs = space.dofs().cells.row(cell);
    const auto data = jets.data.flux.row(cell);
    // The flux and its divergence stand in the jet as the gradient and the value do.
    _loads(dofs) += data.head(half).lazyProduct(terms.table().bottomRows(half)).transpose();
    const double volume = std::abs(mesh::CellMap(space.mesh(), cell).determinant);
    const Eigen::RowVectorXd weights = (volume * jets.rule.weights).cwiseSqrt();
    for (int i = 0; i < jet.components; ++i) {
      const Index first = jet.divergence(i) * points;
      _divergences(i, dofs) += weights.lazyProduct(terms.table().middleRows(first, points));
      cell_loads(cell, i) = weights.dot(data.segment(first, points));
    }
  }
  _resultant = cell_loads.colwise().sum();

  // The divergence of the balanced loss's lift holds the Neumann data already.
  const physics::DataReader reader{problem.part(), space, problem.scales()};
  for (int i = 0; i < jet.components && !problem.is_balanced(); ++i)
    cell_loads.col(i) += reader.read(problem.conditions(), i).loads.rowwise().sum();
  _load_size = cell_loads.rowwise().norm().sum();
}

std::vector<Disequilibrium> EquilibriumCheck::operator()(const Matrix& coefficients,
                                                         const Matrix& solutions) const {
  const Matrix whole = solutions.colwise() + _dirichlet_lift;
  const Matrix forces = physics::apply_matrix(_energy, coefficients, whole);
  const Matrix residuals = (-forces).colwise() + _loads;
  Matrix tests = solutions;
  for (Index i = 0; _stiffness && i < tests.cols(); ++i)
    tests.col(i) = _stiffness->solve(residuals.col(i));
  const Vector test_energies = physics::integrate(_energy, coefficients, tests);
  const Vector energies = physics::integrate(_energy, coefficients, whole);

  const Index potentials = _resultant.size() * _energy.space->potential_dofs().size;
  std::vector<Disequilibrium> found(solutions.cols());
  for (Index i = 0; i < solutions.cols(); ++i) {
    const Vector values = whole.col(i).tail(potentials);
    if (_load_size == 0 && std::sqrt(energies[i]) <= 1e-8 * values.cwiseAbs().maxCoeff()) {
      found[i].is_at_rest = true;
      continue;
    }
    // Where Dirichlet values drive the problem, the flow is the energy over their difference.
    const double loads =
        std::fmax(_load_size, energies[i] / (values.maxCoeff() - values.minCoeff()));
    const double work = residuals.col(i).dot(tests.col(i));
    const double error = test_energies[i] > 0 ? std::abs(work) / std::sqrt(test_energies[i]) : 0;
    // The solution after the best step along the test function stands in for the exact one.
    const Vector better =
        whole.col(i) + (test_energies[i] > 0 ? work / test_energies[i] : 0) * tests.col(i);
    const double energy = physics::integrate(_energy, coefficients.col(i), better)[0];
    found[i] = {(_divergences.lazyProduct(solutions.col(i)) + _resultant).norm() / loads,
                error / std::sqrt(std::max(energy, energies[i]))};
  }
  return found;
}

} // namespace rbno::analysis
