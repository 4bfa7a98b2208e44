#include "rbno/analysis/energy_bound.hpp"

#include "rbno/fem/friedrichs.hpp"
#include "rbno/physics/fine_data.hpp"
#include "rbno/physics/lift_fluxes.hpp"

#include <numbers>

namespace rbno::analysis {

namespace {

using BoundRow = Eigen::Array<double, 1, Eigen::Dynamic>;

/// The least dimensionless film coefficient on each of Mesh::facets, at the centre.
Vector find_springs(const physics::Problem& problem) {
  Vector springs = Vector::Zero(std::ssize(problem.part().facets));
  const Matrix centre = problem.centre();
  for (const physics::Integrand& integral : problem.loss().boundary) {
    physics::CellTerms terms(integral);
    for (Index i = 0; const Index facet : integral.facets->indices) {
      terms.tabulate(i++);
      terms.flux = terms.potential = Matrix::Zero(terms.table().rows(), 1);
      terms.weigh(centre);
      springs[facet] = terms.potential_factors().cwiseAbs2().minCoeff();
    }
  }
  return springs;
}

} // namespace

/// Sums of squares over the mesh. `constitutive` and `balance` make the first bound, and `local`
/// and `means` the second.
struct EnergyBound::Sums {
  explicit Sums(Index count)
      : constitutive(BoundRow::Zero(count)), balance(constitutive), local(constitutive),
        means(constitutive), energy(constitutive), least(BoundRow::Constant(count, HUGE_VAL)) {}

  BoundRow constitutive;
  BoundRow balance;
  BoundRow local;
  BoundRow means;
  BoundRow energy;
  BoundRow least; ///< The energy is at least this times that which C_F is for
};

EnergyBound::EnergyBound(const physics::Problem& problem, const mesh::Mesh& part, double friedrichs,
                         Vector springs)
    : _residuals(problem.loss()),
      _flux_lift(problem.amplitudes() ? Vector::Zero(problem.size())
                                      : physics::conforming_lift(problem, part)),
      _poincare(mesh::cell_diameters(problem.space().mesh()) / std::numbers::pi),
      _missed_loads(Matrix::Zero(part.cell_count(), std::ssize(problem.load_cases()))),
      _springs(std::move(springs)), _scales(problem.scales()), _friedrichs(friedrichs),
      _lifts(problem.lifts()) {
  const fem::Space& space = problem.space();
  const mesh::Mesh& mesh = space.mesh();
  physics::Physics plain = problem.physics();
  plain.loss = physics::create(project::Diffusion(), mesh.dimension).loss;
  plain.is_balanced = false;
  _residuals.form = plain.loss;
  if (problem.amplitudes()) {
    physics::LoadColumns loads{_lifts.columns};
    for (const physics::FineData& data : problem.load_cases())
      loads.sources.push_back(
          physics::project_sources(space, plain, _scales, _residuals.rule, data.sources));
    _residuals.loads = std::make_shared<physics::LoadColumns>(std::move(loads));
  } else {
    _residuals.data =
        physics::make_form_data(space, plain, {_lifts.dirichlet, 0 * _lifts.neumann}, _scales,
                                _residuals.rule, problem.load_cases().front().sources);
  }
  for (Index load = 0; const physics::FineData& data : problem.load_cases()) {
    const Vector missed = physics::missed_data(
        {part, space, _scales}, data.conditions, project::BoundaryType::neumann,
        problem.amplitudes() ? Vector(*_lifts.columns * Vector::Unit(_missed_loads.cols(), load))
                             : _flux_lift);
    for (Index index = 0; const mesh::Facet facet : mesh.facets) {
      const double trace = mesh::facet_measure(mesh, facet) / mesh::cell_measure(mesh, facet.cell) *
                           (1 + 2 * std::numbers::pi / mesh.dimension);
      _missed_loads(facet.cell, load) += _poincare[facet.cell] * std::sqrt(trace * missed[index++]);
    }
    ++load;
  }
}

std::optional<EnergyBound> EnergyBound::make(const physics::Problem& problem,
                                             const mesh::Mesh& part) {
  if (problem.space().layout().components != 1)
    return std::nullopt;
  std::vector<bool> fixed(part.facets.size());
  for (Index facet = 0; facet < std::ssize(fixed); ++facet)
    fixed[facet] = problem.conditions().is_dirichlet(facet, 0);
  try {
    const Vector springs = find_springs(problem);
    const double constant = fem::bound_friedrichs_constant(problem.space().mesh(), fixed, springs);
    return std::isfinite(constant) ? std::optional(EnergyBound(problem, part, constant, springs))
                                   : std::nullopt;
  } catch (const fem::FactorTooLarge&) {
    return std::nullopt;
  }
}

void EnergyBound::add_cells(const Matrix& coefficients, const Matrix& functions, Sums& sums) const {
  const mesh::Mesh& mesh = _residuals.space->mesh();
  const Vector constant = _residuals.rule.weights.cwiseSqrt().normalized();
  const Matrix amplitudes = _residuals.loads
                                ? Matrix(functions.bottomRows(_missed_loads.cols()).cwiseAbs())
                                : Matrix::Ones(1, functions.cols());
  physics::CellTerms terms(_residuals);
  const Index weighted = terms.weighted_terms();
  BoundRow least;
  BoundRow softest =
      BoundRow::Ones(functions.cols()); // The least eigenvalue of the material's shape
  BoundRow own;
  BoundRow mean;
  BoundRow rest;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    terms.tabulate(cell);
    terms.evaluate(functions);
    terms.add_data();
    terms.weigh(coefficients);
    for (Index first = 0; first < weighted; first += terms.points())
      sums.energy += (terms.potential.middleRows(first, terms.points()).array().square() /
                      terms.potential_factors().array())
                         .colwise()
                         .sum();
    terms.flux += terms.potential;

    // No rule is exact for 1 / p where p varies, but its largest value in the cell is safe.
    if (_residuals.location == field::Location::cells)
      least = coefficients.row(cell);
    else
      least = coefficients(mesh.cells.row(cell), Eigen::all).colwise().minCoeff();
    least /= _scales.coefficient;
    for (Index i = 0; terms.stiffness() != nullptr && i < least.size(); ++i) {
      least[i] *= terms.stiffness()->least_modulus(i);
      softest[i] = terms.stiffness()->least_eigenvalue(i);
    }

    // Split the residual of the balance into its mean over the cell and the rest.
    const Matrix missed = terms.missed();
    auto divergence = terms.flux.bottomRows(terms.points());
    mean = constant.transpose().lazyProduct(divergence);
    divergence -= constant.lazyProduct(mean.matrix());
    rest = divergence.colwise().squaredNorm().array() + missed.row(1).array();
    own = terms.flux.topRows(weighted).colwise().squaredNorm().array() +
          missed.row(0).array() / softest;
    own = own.sqrt() + _missed_loads.row(cell).lazyProduct(amplitudes).array() / softest.sqrt();
    sums.constitutive += own.square() / least;
    sums.balance += mean.square() + rest;
    sums.local += (own + _poincare[cell] * (rest / softest).sqrt()).square() / least;
    sums.means += mean.square();
    sums.least = sums.least.min(least * softest);
  }
}

void EnergyBound::add_facets(const Matrix& coefficients, const Matrix& functions,
                             Sums& sums) const {
  for (const physics::Integrand& integral : _residuals.boundary) {
    physics::CellTerms terms(integral);
    for (Index i = 0; const Index facet : integral.facets->indices) {
      terms.tabulate(i++);
      terms.evaluate(functions);
      terms.add_data();
      terms.weigh(coefficients);
      const BoundRow squares = (terms.flux + terms.potential).colwise().squaredNorm();
      sums.constitutive += squares;
      sums.local += squares;
      sums.energy += terms.potential.colwise().squaredNorm().array();
      sums.least = sums.least.min(
          terms.potential_factors().cwiseAbs2().colwise().minCoeff().array() / _springs[facet]);
    }
  }
}

// docs/answers.md derives the two bounds, of which the lesser counts.
std::vector<EnergyError> EnergyBound::operator()(const Matrix& coefficients,
                                                 const Matrix& solutions) const {
  const Matrix functions = solutions.colwise() + _flux_lift;
  Sums sums(solutions.cols());
  add_cells(coefficients, functions, sums);
  add_facets(coefficients, functions, sums);

  const fem::Space& space = *_residuals.space;
  const double unit =
      _scales.potential *
      std::sqrt(_scales.coefficient * std::pow(_scales.length, space.mesh().dimension - 2));
  // The energy of a constant is round-off, and so is its error.
  const Matrix values = _lifts.added_to(solutions).bottomRows(space.potential_dofs().size);
  std::vector<EnergyError> errors(solutions.cols());
  for (Index i = 0; i < solutions.cols(); ++i) {
    const double factor = _friedrichs / std::sqrt(sums.least[i]);
    errors[i] = {
        unit * std::min(std::sqrt(sums.constitutive[i]) + factor * std::sqrt(sums.balance[i]),
                        std::sqrt(sums.local[i]) + factor * std::sqrt(sums.means[i])),
        unit * std::max(std::sqrt(sums.energy[i]), 1e-8 * values.col(i).cwiseAbs().maxCoeff())};
  }
  return errors;
}

} // namespace rbno::analysis
