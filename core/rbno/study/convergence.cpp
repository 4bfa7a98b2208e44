// The finite element loss and error against the element size and the order.

#include "rbno/analysis/distribution.hpp"
#include "rbno/base/error.hpp"
#include "rbno/base/parallel.hpp"
#include "rbno/field/transfer.hpp"
#include "rbno/mesh/generate.hpp"
#include "rbno/mesh/refine.hpp"
#include "rbno/physics/integrate.hpp"
#include "rbno/study/context.hpp"

#include <fmt/format.h>

#include <list>

namespace rbno::study {
namespace {

mesh::Mesh coarsened(project::GridGeometry grid, int factor) {
  for (Index& cells : grid.cells)
    cells = (cells + factor - 1) / factor;
  return mesh::generate(grid);
}

/// One mesh of the study, with the project on it.
struct Level {
  Level(const project::Project& project, mesh::Mesh mesh, bool is_own)
      : simulation(project, std::move(mesh)), is_projects(is_own) {}

  pipeline::Simulation simulation;
  bool is_projects;
};

/// From the coarsest to the finest.
std::list<Level> make_levels(Context& context) {
  const mesh::Mesh& own = context.simulation().mesh();
  const double finest = std::ldexp(static_cast<double>(own.cell_count()),
                                   own.dimension * static_cast<int>(context.options.finer));
  if (context.options.finer > 0 && finest > static_cast<double>(project::most_cells))
    throw InputError("studies.finer", fmt::format("the finest mesh would have {} cells", finest),
                     "Ask for fewer finer meshes.");
  // Losses on different meshes compare only in the same units.
  project::Project project = context.simulation().project();
  project.loss = project::loss_of(project);
  project.scales = {context.problem().scales().length, context.problem().scales().coefficient};
  project.quantities.clear();

  std::list<Level> levels;
  levels.emplace_back(project, own, true);
  for (int level = 1; level <= context.options.coarser; ++level) {
    try {
      mesh::Mesh mesh = coarsened(std::get<project::GridGeometry>(project.geometry), 1 << level);
      if (mesh.cell_count() < levels.front().simulation.mesh().cell_count())
        levels.emplace_front(project, std::move(mesh), false);
    } catch (const InputError& error) {
      context.note(fmt::format("The mesh with elements {} times as large is left out. {}",
                               1 << level, error.what()));
    }
  }
  for (Index level = 0; level < context.options.finer; ++level)
    levels.emplace_back(project, mesh::refine(levels.back().simulation.mesh()), false);
  return levels;
}

/// The samples on one level. A Gaussian field is drawn on the finest, so all levels share it.
class LevelStudy {
public:
  LevelStudy(const Context& context, const Level& level, const Level& finest)
      : _context(context), _simulation(level.simulation), _source(level.simulation) {
    const bool on_vertices = _simulation.field().location() == field::Location::vertices;
    if (on_vertices && &level != &finest) {
      _source = finest.simulation;
      _nearest =
          field::nearest_points(finest.simulation.field().sites(), _simulation.field().sites());
      // The parameters follow the sites.
      for (Index i = finest.simulation.field().sites().rows();
           i < finest.simulation.field().centre().size(); ++i)
        _nearest.push_back(i);
    }
    _has_test_samples = level.is_projects && _nearest.empty();
  }

  /// The table's row for one order, with its slope still empty.
  [[nodiscard]] Json row(int order) const {
    const int above = std::max(order + 1, 2);
    const Solutions own = solve(order);
    const std::optional<Solutions> reference =
        above <= project::highest_order ? std::optional(solve(above)) : std::nullopt;
    const physics::Problem& problem = *own.problem;
    const Matrix rows = _context.measure(
        name("errors", order), 1, [&](Index sample, Index /*size*/, const Heartbeat&) -> Matrix {
          const Matrix solution = own.read(sample);
          const physics::LossParts parts =
              physics::integrate_parts(problem.loss(), coefficient(sample), solution);
          const double error =
              reference ? analysis::Norm::h(problem, _simulation.field())
                              .at(coefficient(sample))
                              .squared_distances({problem, solution},
                                                 {*reference->problem, reference->read(sample)})[0]
                        : std::nan("");
          return Matrix{{parts.constitutive[0], parts.balance[0], parts.rest[0], error}};
        });
    const Vector losses = rows.leftCols(3).rowwise().sum();
    const Matrix seconds = _context.keep(name("timing", order), [&] { return time(problem); });
    return {{"order", order},
            {"h", mesh::typical_size(_simulation.mesh())},
            {"cells", _simulation.mesh().cell_count()},
            {"dofs", problem.space().size()},
            {"loss", losses.mean()},
            {"loss_std", analysis::deviation_of(losses)},
            {"slope", nullptr},
            {"reference_slope", 2 * (order + 1)},
            {"error", rows.col(3).mean()},
            {"symmetry_loss", rows.col(2).mean()},
            {"assembly_seconds", seconds(0)},
            {"solve_seconds", seconds(1)}};
  }

private:
  struct Solutions {
    std::shared_ptr<const physics::Problem> problem;
    std::function<Matrix(Index)> read;
  };

  [[nodiscard]] std::string name(std::string_view what, int order) const {
    return fmt::format("{} of order {} on {} cells", what, order, _simulation.mesh().cell_count());
  }

  [[nodiscard]] Vector coefficient(Index sample) const {
    const Vector drawn = _source.get().sample(Stream::test, sample);
    return _nearest.empty() ? drawn : drawn(_nearest);
  }

  /// They go to disk, so that one order's factors at a time are in memory.
  [[nodiscard]] Solutions solve(int order) const {
    if (_has_test_samples) {
      const Solved solved = _context.solve(order);
      return {solved.problem, [solved](Index sample) { return solved.solutions.read(sample, 1); }};
    }
    const std::string task = name("solutions", order);
    const auto piece = [task](Index sample) { return fmt::format("{} {}", task, sample); };
    const std::shared_ptr<const physics::Problem> problem = _simulation.problem_at(order);
    std::vector<Index> missing;
    for (Index sample = 0; sample < _context.options.samples; ++sample) {
      if (!_context.has(piece(sample)))
        missing.push_back(sample);
    }
    if (!missing.empty()) {
      const Index total = _context.options.samples;
      Task solving(_context.stage.progress, task, total, total - std::ssize(missing));
      const physics::Solver solver(*problem, fem::Ordering::thorough);
      const ThreadLimit limit(solver.threads_that_fit());
      parallel_for(std::ssize(missing), [&](Index i) {
        std::ignore =
            _context.keep(piece(missing[i]), [&] { return solver.solve(coefficient(missing[i])); });
        solving.advance();
      });
    }
    return {problem, [this, piece](Index sample) { return _context.keep(piece(sample), {}); }};
  }

  /// The seconds on one thread for the matrices of all cells, and for a solution with them.
  [[nodiscard]] Matrix time(const physics::Problem& problem) const {
    const std::string task = name("timing", problem.space().order());
    Task timing(_context.stage.progress, task, 2);
    const Vector sample = coefficient(0);
    const physics::Solver solver(problem, fem::Ordering::thorough);
    // The first solution also pays for fresh memory.
    std::ignore = solver.solve(sample);
    timing.advance();
    const Stopwatch solving;
    std::ignore = solver.solve(sample);
    const double solve_seconds = solving.seconds();

    const Matrix column = sample;
    const Stopwatch assembling;
    physics::CellTerms terms(problem.loss());
    Matrix form;
    for (Index cell = 0; cell < _simulation.mesh().cell_count(); ++cell) {
      terms.tabulate(cell);
      terms.quadratic_form(column, form);
    }
    return Matrix{{assembling.seconds(), solve_seconds}};
  }

  const Context& _context;
  const pipeline::Simulation& _simulation;
  std::reference_wrapper<const pipeline::Simulation> _source;
  std::vector<Index> _nearest; ///< The source's site for each; empty if it is this level
  bool _has_test_samples;      ///< Whether the run folder's solutions serve
};

} // namespace

void study_convergence(Context& context) {
  const std::list<Level> levels = make_levels(context);
  for (const Index order : context.options.orders) {
    Json coarser;
    for (const Level& level : levels) {
      Json row = LevelStudy(context, level, levels.back()).row(static_cast<int>(order));
      if (!coarser.is_null())
        row["slope"] = std::log(number_of(coarser, "loss") / number_of(row, "loss")) /
                       std::log(number_of(coarser, "h") / number_of(row, "h"));
      context.result.add_row("convergence", row);
      coarser = std::move(row);
    }
  }
}

} // namespace rbno::study
