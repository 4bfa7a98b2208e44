#include "rbno/analysis/equilibrium.hpp"

#include "rbno/physics/boundary_data.hpp"
#include "rbno/physics/form_data.hpp"

namespace rbno::analysis {
namespace {

/// What takes a cell's terms of one row to their integral.
Vector integration_weights(const physics::Integrand& integrand, Index cell) {
  const double volume = std::abs(mesh::CellMap(integrand.space->mesh(), cell).determinant);
  return (volume * integrand.rule.weights).cwiseSqrt();
}

} // namespace

EquilibriumCheck::EquilibriumCheck(const physics::Problem& problem)
    : _jets(), _dirichlet_lift(problem.lifts().dirichlet) {
  const fem::Space& space = problem.space();
  const fem::JetLayout jet = space.layout();
  physics::Physics own = problem.physics();
  const physics::Form energy = physics::potential_energy(own);
  own.loss = {Matrix(energy.weighted + jet.size(), jet.size()), energy.weighted};
  own.loss.rows << energy.rows, Matrix::Identity(jet.size(), jet.size());
  _jets = problem.integrand(own.loss, space.order());
  _jets.data = physics::make_form_data(space, own, problem.lifts(), problem.scales(), _jets.rule);

  // The divergence of the balanced loss's lift holds the Neumann data already.
  const Index points = _jets.rule.size();
  Matrix loads = Matrix::Zero(space.mesh().cell_count(), jet.components);
  for (int i = 0; i < jet.components; ++i) {
    if (!problem.is_balanced())
      loads.col(i) = physics::DataReader{problem.part(), space, problem.scales()}
                         .read(problem.conditions(), i)
                         .loads.rowwise()
                         .sum();
    for (Index cell = 0; cell < loads.rows(); ++cell)
      loads(cell, i) += _jets.data.flux.row(cell)
                            .segment((energy.weighted + jet.divergence(i)) * points, points)
                            .dot(integration_weights(_jets, cell));
  }
  _loads = loads.rowwise().norm().sum();
}

std::vector<Disequilibrium> EquilibriumCheck::operator()(const Matrix& coefficients,
                                                         const Matrix& solutions) const {
  const fem::Space& space = *_jets.space;
  const fem::JetLayout jet = space.layout();
  physics::CellTerms terms(_jets);
  const Index points = terms.points();
  const Index weighted = terms.weighted_terms();
  const Index half = jet.size() / 2 * points;
  const auto products = [](const auto& one, const auto& other) {
    return one.cwiseProduct(other).colwise().sum();
  };
  // With v = u°: the energies of u and of v, and the work that is left over on v.
  Eigen::RowVectorXd whole = Eigen::RowVectorXd::Zero(solutions.cols());
  Eigen::RowVectorXd lifted = whole;
  Eigen::RowVectorXd work = whole;
  Matrix sums = Matrix::Zero(jet.components, solutions.cols());
  Matrix u;
  Matrix v;
  for (Index cell = 0; cell < space.mesh().cell_count(); ++cell) {
    terms.tabulate(cell);
    terms.evaluate(solutions);
    v = terms.potential;
    terms.add_data();
    u = terms.potential.topRows(weighted);
    terms.weigh(coefficients);
    whole += products(terms.potential.topRows(weighted), u);
    // The flux and its divergence stand as the gradient and the value do.
    work += products(terms.flux.middleRows(weighted, half), v.bottomRows(half)) -
            products(terms.potential.topRows(weighted), v.topRows(weighted));
    const Vector weights = integration_weights(_jets, cell);
    for (int i = 0; i < jet.components; ++i)
      sums.row(i) += weights.transpose().lazyProduct(
          terms.flux.middleRows(weighted + jet.divergence(i) * points, points));
    terms.potential = v;
    terms.weigh(coefficients);
    lifted += products(terms.potential.topRows(weighted), v.topRows(weighted));
  }

  const Index potentials = jet.components * space.potential_dofs().size;
  std::vector<Disequilibrium> found(solutions.cols());
  for (Index i = 0; i < solutions.cols(); ++i) {
    const Vector values = (solutions.col(i) + _dirichlet_lift).tail(potentials);
    if (std::sqrt(whole[i]) <= 1e-8 * values.cwiseAbs().maxCoeff()) {
      found[i].is_at_rest = true;
      continue;
    }
    // Where Dirichlet values drive the problem, the flow is the energy over their difference.
    const double loads = std::max(_loads, whole[i] / (values.maxCoeff() - values.minCoeff()));
    const double error = lifted[i] > 0 ? std::abs(work[i]) / std::sqrt(lifted[i]) : 0;
    found[i] = {sums.col(i).norm() / loads, error / (error + std::sqrt(whole[i]))};
  }
  return found;
}

} // namespace rbno::analysis
