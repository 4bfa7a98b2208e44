#include "rbno/physics/problem.hpp"

#include "rbno/physics/amplitudes.hpp"
#include "rbno/physics/fine_data.hpp"
#include "rbno/physics/galerkin.hpp"
#include "rbno/physics/integrate.hpp"
#include "rbno/physics/misreadings.hpp"
#include "rbno/physics/weak_conditions.hpp"
#include "rbno/project/consistency.hpp"

namespace rbno::physics {
namespace {

mesh::Mesh divided(mesh::Mesh mesh, double length) {
  mesh.points /= length;
  return mesh;
}

/// Adds the energy of the response to what the lifts miss of the boundary data. That is a ripple,
/// which dies away within its own length, or else within the thickness of its cell.
void count_missed_data(const DataReader& reader, const FineConditions& conditions,
                       const Lifts& lifts, double stiffness, Matrix& remainders) {
  const mesh::Mesh& mesh = reader.space.mesh();
  const Vector loads = missed_data(reader, conditions, project::BoundaryType::neumann, lifts.flux,
                                   /*as_ripple=*/true);
  const Vector values =
      missed_data(reader, conditions, project::BoundaryType::dirichlet, lifts.dirichlet);
  for (Index index = 0; const mesh::Facet facet : mesh.facets) {
    const double measure = mesh::facet_measure(mesh, facet);
    const double width = mesh.dimension == 2 ? measure : std::sqrt(2 * measure);
    const double length = missed_length(width, reader.space.order());
    const double thickness = mesh.dimension * mesh::cell_measure(mesh, facet.cell) / measure;
    // A missed load g has an energy of about length |g|^2 / stiffness, and a missed value v of
    // about stiffness |v|^2 / length.
    remainders(facet.cell, 0) += loads[index] * length * (1 + length / thickness) / stiffness;
    remainders(facet.cell, 2) += values[index++] * stiffness / length;
  }
}

Physics physics_of(const project::Project& project, int dimension) {
  const auto* elasticity = std::get_if<project::Elasticity>(&project.physics);
  return elasticity != nullptr && project::uses_materials(project)
             ? create_for_materials(*elasticity, dimension)
             : make_physics(project.physics, dimension);
}

const std::optional<project::Expression>& checked_thickness(const project::Project& project,
                                                            int dimension) {
  if (!project.thickness)
    return project.thickness;
  if (dimension != 2)
    throw InputError("physics.thickness", "only a 2D part has a thickness", "Remove it.");
  require_positive(
      *project.thickness, "the thickness",
      project::spread_over(project.parameters, project.thickness->parameters(), 256).transpose());
  return project.thickness;
}

} // namespace

Problem::Problem(const project::Project& project, const mesh::Mesh& mesh, const field::Field& field,
                 int order, std::optional<PartConstants> constants)
    : _location(field.location()), _solver_type(project.elements.solver),
      _physics(physics_of(project, mesh.dimension)),
      _scales(make_scales(project.scales, mesh, field.plain(), _physics)),
      _conditions(project.boundaries, mesh, _physics, checked_thickness(project, mesh.dimension)),
      _part(mesh), _space(std::make_shared<fem::Space>(divided(mesh, _scales.length), order,
                                                       _physics.layout.components)),
      _centre(field.centre()), _constants(constants), _loss(), _energy() {
  project::require_consistent(project);
  if (field.parameters().size() != project.parameters.size())
    throw std::invalid_argument("a problem with parameters needs a field::with_parameters().");
  if (_conditions.has_weak_facets())
    project::require_balanced_loss(project, "boundaries", "slip on a slanted face");
  if (project::uses_materials(project) || _conditions.has_weak_facets()) {
    _materials = std::make_shared<Materials>(project, mesh, _conditions, _scales.length);
    if (!project.scales.coefficient)
      _scales.coefficient *= std::exp(moduli(_centre).array().log().mean());
    _cell_stiffnesses = cell_coefficients(_centre) / _scales.coefficient;
  }
  const std::vector<Conditions> cases = find_load_cases(project);
  if (project::loss_of(project) == project::LossType::balanced)
    set_up_balanced_loss(field, cases);
  else
    set_up_paper_loss();
  _misreadings = find_misread_data(*this);
  std::ranges::move(find_misread_places(project, mesh, field.plain()),
                    std::back_inserter(_misreadings));
  std::ranges::move(find_misread_materials(project, *this), std::back_inserter(_misreadings));
}

std::vector<Conditions> Problem::find_load_cases(const project::Project& project) {
  std::vector<std::vector<Load>> cases{
      list_loads(project, _part, _physics, _conditions, _materials.get(), _space->order())};
  if (!project.parameters.empty()) {
    _amplitudes = std::make_shared<Amplitudes>(cases[0], _part, _conditions, project.parameters);
    cases = _amplitudes->cases();
    _physics.source.clear();
    _physics.source_flux.clear();
  }
  Conditions unloaded = _conditions;
  for (Index i = 0; i < std::ssize(unloaded.boundaries()); ++i) {
    for (int component = 0; component < _physics.layout.components; ++component)
      unloaded.set_value(i, component, {});
  }
  std::vector<Conditions> conditions(cases.size(), unloaded);
  std::vector<FineData> data;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    for (const Load& load : cases[i]) {
      if (load.boundary >= 0)
        conditions[i].set_value(load.boundary, load.component, load.formula);
    }
    data.push_back({find_fine_sources(_part, cases[i], _space->order()),
                    find_fine_conditions({_part, *_space, _scales}, conditions[i])});
  }
  _load_cases = std::make_shared<std::vector<FineData>>(std::move(data));
  return conditions;
}

Index Problem::size() const {
  return _space->size() + (_amplitudes ? _amplitudes->size() : 0);
}

Matrix Problem::lifts_alone(const MatrixView& samples) const {
  Matrix solutions = Matrix::Zero(size(), samples.cols());
  if (_amplitudes)
    solutions.bottomRows(_amplitudes->size()) = (*_amplitudes)(samples);
  return solutions;
}

Vector Problem::moduli(const Vector& sample) const {
  if (!_materials || _materials->laws().empty())
    return Vector::Ones(_part.cell_count());
  return _materials->moduli(sample.tail(std::ssize(_materials->parameters())));
}

Vector Problem::cell_coefficients(const Vector& sample, std::span<const Index> cells) const {
  Vector all = cells.empty() ? moduli(sample) : Vector::Ones(std::ssize(cells));
  for (Index i = 0; i < all.size(); ++i) {
    const Index cell = cells.empty() ? i : cells[i];
    if (!cells.empty() && _materials && !_materials->laws().empty()) {
      project::Evaluator modulus(_materials->laws()[_materials->owners()[cell]].stiffness.modulus);
      modulus.set_parameters(sample.tail(std::ssize(_materials->parameters())));
      all[i] = modulus(_part.points(_part.cells.row(cell), Eigen::all).colwise().mean());
    }
    all[i] *=
        _location == field::Location::cells ? sample[cell] : sample(_part.cells.row(cell)).mean();
  }
  return all;
}

double Problem::misread_error() const {
  return _misreadings.empty() ? 0 : std::ranges::max(_misreadings, {}, &Misreading::error).error;
}

void Problem::set_up_paper_loss() {
  _constants.reset();
  _lifts = make_lifts(_part, *_space, _conditions, _scales);
  _loss = integrand(_physics.loss, _space->order());
  _loss.data = make_form_data(*_space, _physics, _lifts, _scales, _loss.rule);
}

void Problem::set_up_balanced_loss(const field::Field& field,
                                   const std::vector<Conditions>& cases) {
  const int order = _space->order();
  const DataReader reader{_part, *_space, _scales};
  const Form stiffness = potential_energy(_physics);
  // w is the Galerkin solution for the Dirichlet values at the field's centre, and z has the
  // projected Neumann data on the boundary's dofs and zero on all others.
  std::vector<Lifts> lifts;
  lifts.reserve(cases.size());
  for (std::size_t i = 0; i < cases.size(); ++i)
    lifts.push_back({extend_with_least_energy(integrand(stiffness, order), _conditions, _centre,
                                              interpolate_dirichlet_data(reader, cases[i])),
                     Vector::Zero(_space->size()),
                     project_neumann_data(reader, load_cases()[i].conditions)});
  _softest = field.plain().range().low;
  if (!_constants) {
    const auto quadratic =
        order == 1 ? _space
                   : std::make_shared<fem::Space>(_space->mesh(), 1, _physics.layout.components);
    Vector soft = _centre;
    soft.head(_softest.size()) = _softest;
    _constants = find_constants(integrand_on(quadratic, stiffness, 1), _physics, _conditions, soft);
    // The constants grow by no more than the parameters soften the part.
    const double softening = _materials ? _materials->most_softening() : 1;
    _constants->friedrichs *= softening;
    _constants->korn *= softening;
  }
  _physics = balance(std::move(_physics), *_constants, order);
  _loss = integrand(_physics.loss, order);
  _energy = norm();
  attach_loads(lifts);
}

void Problem::attach_loads(const std::vector<Lifts>& lifts) {
  const DataReader reader{_part, *_space, _scales};
  Triplets entries;
  LoadColumns loads;
  for (std::size_t i = 0; i < lifts.size(); ++i) {
    const Vector lift = lifts[i].conforming();
    for (const std::int32_t dof : nonzero_entries(lift))
      entries.emplace_back(dof, i, lift[dof]);
    const auto& [sources, conditions] = load_cases()[i];
    loads.sources.push_back(project_sources(*_space, _physics, _scales, _loss.rule, sources));
    count_missed_data(reader, conditions, lifts[i], _physics.stiffness,
                      loads.sources.back().remainders);
  }
  const auto columns =
      std::make_shared<const SparseMatrix>(to_sparse(_space->size(), std::ssize(lifts), entries));
  loads.lifts = columns;
  _loss.loads = _energy.loads = std::make_shared<LoadColumns>(std::move(loads));
  const WeakConditions weak{reader, _conditions, _materials, _cell_stiffnesses, 0};
  for (Integrand* whole : {&_loss, &_energy}) {
    for (Integrand& integral : whole->boundary) {
      LoadColumns own{columns};
      for (const FineData& data : load_cases())
        own.sources.push_back(weak.ambient_values(integral, data.conditions));
      integral.loads = std::make_shared<LoadColumns>(std::move(own));
    }
  }

  const Vector zero = Vector::Zero(_space->size());
  if (_amplitudes) {
    _lifts = {zero, zero, zero, columns};
    return;
  }
  // The one case has the amplitude 1 in every sample.
  _lifts = lifts.front();
  for (Integrand* whole : {&_loss, &_energy})
    *whole = shifted(std::move(*whole), Vector::Unit(zero.size() + 1, zero.size()));
}

std::optional<Integrand> Problem::heavier_loss(const Vector& coefficient) const {
  // The constants grow by no more than the material softens, and kappa has this much to spare.
  constexpr double spare = 4;
  if (!is_balanced())
    return std::nullopt;
  double factor = _softest.cwiseQuotient(coefficient.head(_softest.size())).maxCoeff() / spare;
  if (_materials)
    factor = std::max(factor, 1 / spare) *
             _materials->softening(coefficient.tail(coefficient.size() - _softest.size())) /
             _materials->most_softening();
  if (factor <= 1)
    return std::nullopt;
  Integrand loss = _loss;
  const Index heavy = loss.form.rows.rows() - loss.form.weighted;
  loss.form.rows.bottomRows(heavy) *= std::sqrt(factor);
  if (!loss.loads)
    loss.data.flux.rightCols(heavy * loss.rule.size()) *= std::sqrt(factor);
  return loss;
}

Integrand Problem::integrand(const Form& form, int order) const {
  return integrand_on(_space, form, order);
}

Integrand Problem::integrand_on(std::shared_ptr<const fem::Space> space, const Form& form,
                                int order) const {
  // Terms have degree order + 1, unless they take roots of a coefficient that varies in the cell.
  const bool is_polynomial =
      form.weighting == project::Weighting::plain || _location == field::Location::cells;
  const int degree = 2 * order + (is_polynomial ? 2 : 3);
  Integrand cells{.space = std::move(space),
                  .form = form,
                  .rule = fem::make_quadrature(_part.dimension, degree),
                  .location = _location,
                  .coefficient_scale = _scales.coefficient,
                  .materials = _materials};
  if (_conditions.has_weak_facets())
    cells.boundary = WeakConditions{{_part, *_space, _scales},
                                    _conditions,
                                    _materials,
                                    _cell_stiffnesses,
                                    _constants.value_or(PartConstants()).friedrichs}
                         .integrals(cells, order);
  return cells;
}

Vector Problem::squared_sizes(const MatrixView& coefficients, const MatrixView& solutions) const {
  if (!is_balanced())
    return integrate(norm(), _centre, solutions);
  // A constant has no energy, and an error of the size of its round-off is none either. Nor has a
  // part that expands freely, or one that has the temperature of the air around it.
  Vector values = Vector::Constant(solutions.cols(), _lifts.dirichlet.cwiseAbs().maxCoeff());
  if (!_loss.is_simple())
    values = _lifts.added_to(solutions)
                 .bottomRows(_physics.layout.components * _space->potential_dofs().size)
                 .cwiseAbs()
                 .colwise()
                 .maxCoeff();
  return integrate(_energy, coefficients, solutions) + (1e-8 * values).cwiseAbs2();
}

} // namespace rbno::physics
