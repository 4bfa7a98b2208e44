#include "rbno/pipeline/simulation.hpp"

#include "rbno/physics/misreadings.hpp"
#include "rbno/pipeline/capacity.hpp"
#include "rbno/pipeline/edits.hpp"
#include "rbno/pipeline/stored_loss.hpp"
#include "rbno/pipeline/stored_mesh.hpp"

#include <utility>

namespace rbno::pipeline {
namespace {

project::Project fitted(project::Project project, const mesh::Mesh& mesh) {
  require_solvable(project, static_cast<double>(mesh.cell_count()), mesh.dimension);
  for (project::Boundary& boundary : project.boundaries) {
    for (std::string& name : boundary.on)
      name = mesh::boundary_spelling(mesh, name);
  }
  if (auto* field = std::get_if<project::PiecewiseField>(&project.field)) {
    for (project::Region& region : field->regions) {
      if (auto* group = std::get_if<std::string>(&region.cells))
        *group = mesh::region_spelling(mesh, *group);
    }
  }
  return project;
}

bool is_same_distribution(const field::Field& one, const field::Field& other) {
  return &one.plain() == &other.plain() && one.parameters() == other.parameters() &&
         one.material_parameters() == other.material_parameters();
}

Prepared only_mesh(mesh::Mesh mesh) {
  return {std::make_shared<const mesh::Mesh>(std::move(mesh))};
}

} // namespace

class Simulation::Problems {
public:
  explicit Problems(std::optional<physics::PartConstants> constants) : _constants(constants) {}

  /// The first call is for the project's own order and loss, and finds the constants for all.
  Discretisation discretise(const project::Project& project, const Part& part, int order) {
    const std::scoped_lock lock(_mutex);
    const physics::Problem& problem = _made
                                          .try_emplace({order, project::loss_of(project)}, project,
                                                       *part.mesh, *part.field, order, _constants)
                                          .first->second;
    if (_made.size() == 1)
      _constants = problem.constants();
    return {problem, analysis::make_quantities(project, *part.mesh, *part.field, problem)};
  }

private:
  std::mutex _mutex;
  std::optional<physics::PartConstants> _constants;
  std::map<std::pair<int, project::LossType>, physics::Problem> _made;
};

struct Simulation::Setup {
  project::Project project;
  bool keeps_stored_loss;
  std::shared_ptr<Problems> problems;
  Discretisation own;
  std::map<std::pair<int, project::LossType>, Discretisation> others; ///< Made when first needed
};

// NOLINTBEGIN(performance-unnecessary-value-param): a move could precede the meshing.
Simulation::Simulation(project::Project project)
    : Simulation(project, mesh_for_project(project, {})) {}

Simulation::Simulation(project::Project project, const std::filesystem::path& folder)
    : Simulation(project, mesh_for_project(project, folder), folder) {}
// NOLINTEND(performance-unnecessary-value-param)

Simulation::Simulation(project::Project project, mesh::Mesh mesh)
    : Simulation(std::move(project), std::move(mesh), {}) {}

Simulation::Simulation(project::Project project, mesh::Mesh mesh,
                       const std::filesystem::path& folder)
    : Simulation(std::move(project), only_mesh(std::move(mesh)), folder) {}

Simulation::Simulation(project::Project project, const Prepared& prepared,
                       const std::filesystem::path& folder)
    : _folder(folder) {
  adopt(std::move(project), prepared, folder);
}

Simulation::~Simulation() = default;

void Simulation::adopt(project::Project project, const Prepared& prepared,
                       const std::filesystem::path& folder) const {
  Part made{fitted(std::move(project), *prepared.mesh), prepared.mesh, prepared.field};
  if (!made.plain_field)
    made.plain_field = field::make_field(made.project.field, *made.mesh);
  made.field = field::with_parameters(made.plain_field, made.project);
  // What is shared with an earlier simulation refers to that one's field.
  if (const Simulation* earlier = prepared.earlier;
      earlier != nullptr && is_same_distribution(earlier->field(), *made.field))
    made.field = earlier->shared_field();
  Part* const before = _part;
  Part& own = *_parts.emplace_back(std::make_unique<Part>(std::move(made)));
  _part = &own;
  try {
    const StoredLoss stored = find_stored_loss(*this, folder);
    set_up(stored.is_former_default, stored.constants, prepared.earlier);
  } catch (...) {
    _part = before;
    throw;
  }
  own.quantity_notes = physics::find_misread_quantities(own.project, *own.mesh);
  for (const project::Quantity& quantity : own.project.quantities) {
    if (quantity.type == project::QuantityType::point)
      own.points.push_back(locate(quantity.at, {}));
  }
}

void Simulation::set_up(bool keeps_paper, std::optional<physics::PartConstants> constants,
                        const Simulation* earlier) const {
  project::Project project = part().project;
  if (keeps_paper)
    project.loss = project::LossType::paper;
  const Survivors survivors = earlier != nullptr
                                  ? find_survivors(*earlier, *this, project::loss_of(project))
                                  : Survivors::none;
  if (survivors == Survivors::constants && !constants)
    constants = earlier->problem().constants();
  const auto problems = survivors == Survivors::problems ? earlier->_setup.load()->problems
                                                         : std::make_shared<Problems>(constants);
  Setup setup{project, keeps_paper, problems,
              problems->discretise(project, part(), project.elements.order)};
  _setup = _setups.emplace_back(std::make_unique<Setup>(std::move(setup))).get();
}

void Simulation::follow(const std::filesystem::path& folder) const {
  const std::scoped_lock lock(_mutex);
  if (std::exchange(_folder, folder) != folder) {
    if (std::optional<mesh::Mesh> stored = find_other_mesh(part().project.geometry, mesh(), folder))
      adopt(part().project, only_mesh(std::move(*stored)), folder);
  }
  if (!keeps_stored_loss() && find_stored_loss(*this, folder).is_former_default)
    set_up(/*keeps_paper=*/true, std::nullopt);
}

bool Simulation::keeps_stored_loss() const {
  return _setup.load()->keeps_stored_loss;
}

const project::Project& Simulation::project() const {
  const Setup* const setup = _setup;
  return setup != nullptr ? setup->project : part().project;
}

const physics::Problem& Simulation::problem() const {
  return _setup.load()->own.problem;
}

const std::vector<analysis::Quantity>& Simulation::quantities() const {
  return _setup.load()->own.quantities;
}

const Discretisation& Simulation::at(int order, std::optional<project::LossType> loss) const {
  Setup& setup = *_setup;
  project::Project wanted = setup.project;
  wanted.loss = loss.value_or(project::loss_of(setup.project));
  if (order == wanted.elements.order && wanted.loss == project::loss_of(setup.project))
    return setup.own;
  const std::scoped_lock lock(_mutex);
  const std::pair key(order, project::loss_of(wanted));
  if (!setup.others.contains(key))
    setup.others.emplace(key, setup.problems->discretise(wanted, part(), order));
  return setup.others.at(key);
}

const std::vector<analysis::Quantity>& Simulation::reference_quantities() const {
  return at(project().elements.reference_order).quantities;
}

std::shared_ptr<const physics::Problem> Simulation::reference_problem() const {
  return problem_at(project().elements.reference_order);
}

std::shared_ptr<const physics::Problem> Simulation::problem_at(int order) const {
  if (order == project().elements.order || order == project().elements.reference_order)
    return {&at(order).problem, [](const physics::Problem*) {}};
  return std::make_shared<physics::Problem>(project(), mesh(), field(), order,
                                            problem().constants());
}

const Discretisation& Simulation::higher_order() const {
  return at(project().elements.order + 1, project::LossType::balanced);
}

Vector Simulation::sample(Stream stream, Index index) const {
  // The basis must reach the ends of the ranges, as the second pair of the training's draws does.
  if (stream == Stream::snapshots && index % 2 == 1 && !field().material_parameters().empty()) {
    Random random(project().samples.seed, stream, index);
    return field().coefficient(field().draw_pairs(random, 2).row(2));
  }
  return field().sample(project().samples.seed, stream, index);
}

Matrix Simulation::samples(Stream stream, Index first, Index count) const {
  Matrix coefficients(field().centre().size(), count);
  for (Index i = 0; i < count; ++i)
    coefficients.col(i) = sample(stream, first + i);
  return coefficients;
}

mesh::CellPoint Simulation::locate(std::span<const double> coordinates,
                                   const std::string& key) const {
  return mesh::locate(mesh(), coordinates, key);
}

} // namespace rbno::pipeline
