#include "rbno/pipeline/training_data.hpp"

#include "rbno/analysis/vertex_fields.hpp"
#include "rbno/base/error.hpp"
#include "rbno/base/parallel.hpp"
#include "rbno/physics/integrate.hpp"
#include "rbno/pipeline/stored.hpp"
#include "rbno/reduce/gram.hpp"
#include "rbno/reduce/material_ratios.hpp"
#include "rbno/reduce/nearest.hpp"
#include "rbno/reduce/reduced_loss.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <numeric>

namespace rbno::pipeline {
namespace {

/// The one array of a piece of work, which is made unless it is stored.
Matrix stored_array(const store::StageFolder& stage, const std::string& file,
                    const std::function<Matrix()>& make) {
  if (!stage.is_finished()) {
    const Matrix array = make();
    store::write_array(stage.begin() / file, array);
    stage.finish(nlohmann::json::object());
  }
  return store::read_array(stage.path() / file);
}

Matrix field_modes(const StageContext& context, Index count) {
  return stored_array(context.plan.modes(count), "modes.npy", [&] {
    const Task task(context.progress, "field modes", 1);
    return context.plan.simulation().field().modes(count);
  });
}

/// A row for each snapshot.
Matrix map_snapshots(const StageContext& context, std::string_view name, Index columns,
                     const std::function<Vector(Index)>& row) {
  Matrix rows(context.plan.simulation().project().samples.snapshots, columns);
  Task task(context.progress, name, rows.rows());
  parallel_for(rows.rows(), [&](Index i) {
    rows.row(i) = row(i);
    task.advance();
  });
  return rows;
}

Matrix sample_snapshots(const StageContext& context) {
  const SparseMatrix sampler =
      analysis::vertex_sampler(context.plan.simulation().problem().space());
  const SolutionSet snapshots = context.plan.snapshots();
  return map_snapshots(context, "vertex values", sampler.rows(),
                       [&](Index i) -> Vector { return sampler * snapshots.read(i); });
}

Matrix tabulate_heavy_terms(const StageContext& context, const reduce::ResidualTable& table) {
  const SerialScope serial;
  // A pool's fixed terms are just those, but a table of regions has the background's among them.
  if (table.probabilities.size() > 0 &&
      context.plan.simulation().problem().loss().boundary.empty()) {
    const Matrix root = table.fixed.leftCols(table.size()).cast<double>();
    return root.transpose() * root;
  }
  const Simulation& simulation = context.plan.simulation();
  std::vector<Index> cells(simulation.mesh().cell_count());
  std::iota(cells.begin(), cells.end(), 0);
  Task task(context.progress, "heavy terms", std::ssize(cells));
  const Matrix gram =
      reduce::gram_matrix(simulation.problem().loss(), simulation.field().centre(),
                          load_basis(context.plan).view(), cells, reduce::Terms::fixed, task);
  return reduce::in_coordinates(table, gram)
      .topLeftCorner(table.size(), table.size())
      .cast<double>();
}

Matrix fit_snapshots(const StageContext& context, const reduce::ResidualTable& table) {
  const Simulation& simulation = context.plan.simulation();
  const store::MappedArray<double> basis = load_basis(context.plan);
  const SolutionSet snapshots = context.plan.snapshots();
  Matrix rows(snapshots.count(), table.size());
  Task task(context.progress, "labels", rows.rows());
  parallel_blocks(rows.rows(), 32, [&](Index first, Index size) {
    rows.middleRows(first, size) =
        reduce::nearest_in_basis(simulation.problem().loss(), simulation.field(), basis.view(),
                                 table, snapshots.read(first, size));
    task.advance(size);
  });
  return rows;
}

std::string matrix_file(Stream stream, Index index) {
  return fmt::format("{}-{:06}.npy", stream == Stream::training ? "train" : "validation", index);
}

void complete_matrices(const StageContext& context, const learn::Hyperparameters& hyperparameters,
                       const reduce::ResidualTable& table) {
  const Simulation& simulation = context.plan.simulation();
  const store::StageFolder stage = context.plan.matrices();
  const std::filesystem::path folder = stage.begin();
  std::vector<std::pair<Stream, Index>> missing;
  for (const auto& [stream, count] : {std::pair(Stream::training, hyperparameters.training_samples),
                                      {Stream::validation, hyperparameters.validation_samples}}) {
    for (Index index = 0; index < count; ++index) {
      if (!std::filesystem::exists(folder / matrix_file(stream, index)))
        missing.emplace_back(stream, index);
    }
  }
  if (!missing.empty()) {
    const Index total = hyperparameters.training_samples + hyperparameters.validation_samples;
    Task task(context.progress, "matrices", total, total - std::ssize(missing));
    const Heartbeat heartbeat = [&] { task.advance(0); };
    const store::MappedArray<double> basis = load_basis(context.plan);
    const reduce::ReducedLoss loss(simulation.problem().loss(), simulation.field(), basis.view(),
                                   context.device, heartbeat);
    parallel_for(std::ssize(missing), [&](Index i) {
      const auto [stream, index] = missing[i];
      const std::filesystem::path file = folder / matrix_file(stream, index);
      store::write_array(
          file,
          reduce::in_coordinates(table, loss.matrix(simulation.sample(stream, index), heartbeat)));
      store::seal(file);
      task.advance();
    });
  }
  stage.finish(nlohmann::json::object());
}

void require_suitable(const Simulation& simulation, const learn::Hyperparameters& hyperparameters) {
  const bool has_parameters = !simulation.project().parameters.empty();
  if (has_parameters && hyperparameters.type != project::NetworkType::gated)
    throw InputError("network.type",
                     "only the gated network takes parameters, and is linear in the loads",
                     "Leave out network.type and network.preset.");
  if (has_parameters && hyperparameters.uses_snapshots())
    throw InputError("training.loss", "a project with parameters trains on the residual alone",
                     "Leave out training.loss.");
  if (hyperparameters.loss == project::Loss::grid &&
      simulation.problem().conditions().has_weak_facets())
    throw InputError("training.loss",
                     "values at the vertices cannot hold convection or slip on a slanted face",
                     "Leave out network.type and training.loss.");
}

} // namespace

learn::Hyperparameters plan_hyperparameters(const Simulation& simulation, Index basis_size) {
  project::Project project = simulation.project();
  if (!reduce::can_tabulate(simulation.problem().materials().get())) {
    constexpr Index usual_matrices = 1024;
    project.training.residual = project::Residual::matrices;
    project.samples.train = project.samples.train.value_or(usual_matrices);
  }
  return learn::make_hyperparameters(project, basis_size);
}

learn::Architecture plan_architecture(const Simulation& simulation,
                                      const learn::Hyperparameters& hyperparameters,
                                      Index basis_size) {
  const project::Project& project = simulation.project();
  if (project.samples.snapshots <= hyperparameters.held_out(project.samples.snapshots))
    throw InputError("samples.snapshots",
                     "this loss learns from the snapshots, and one is too few to validate as well",
                     "Give at least 2; some hundreds are usual.");
  require_suitable(simulation, hyperparameters);
  learn::Architecture architecture{
      .type = hyperparameters.type,
      .inputs = std::min(hyperparameters.modes, simulation.field().value_count()),
      .outputs = hyperparameters.type == project::NetworkType::fourier
                     ? analysis::channels_of(simulation.problem().physics().layout)
                     : basis_size,
      .width = hyperparameters.width,
      .blocks = hyperparameters.blocks,
      .modes = hyperparameters.modes};
  if (learn::takes_image(hyperparameters.type))
    architecture.raster =
        learn::make_raster(project.geometry, simulation.mesh(), simulation.field(),
                           hyperparameters.image, hyperparameters.longest_image);
  return architecture;
}

learn::TrainingData gather_training_data(const StageContext& context,
                                         const learn::Hyperparameters& hyperparameters,
                                         const reduce::ResidualTable& table) {
  const Simulation& simulation = context.plan.simulation();
  const field::Field& field = simulation.field();
  learn::TrainingData data{.field = field,
                           .table = table,
                           .raster =
                               plan_architecture(simulation, hyperparameters, table.size()).raster};
  if (simulation.problem().is_balanced())
    data.heavy_terms = tabulate_heavy_terms(context, table);
  if (hyperparameters.type == project::NetworkType::gated)
    data.modes = field_modes(context, hyperparameters.modes);
  if (hyperparameters.uses_snapshots() || hyperparameters.type == project::NetworkType::pca)
    data.values =
        map_snapshots(context, "snapshot fields", field.value_count(), [&](Index i) -> Vector {
          return field.values(simulation.sample(Stream::snapshots, i)).transpose();
        });
  if (hyperparameters.loss == project::Loss::grid)
    data.labels = sample_snapshots(context);
  else if (hyperparameters.uses_snapshots() && simulation.problem().is_balanced())
    data.labels = fit_snapshots(context, table);
  else if (hyperparameters.uses_snapshots())
    data.labels = project_snapshots(context).leftCols(table.size());
  if (hyperparameters.uses_matrices()) {
    complete_matrices(context, hyperparameters, table);
    data.matrices = [folder = context.plan.matrices().path()](Stream stream, Index index) {
      return store::read_array<float>(folder / matrix_file(stream, index));
    };
  }
  return data;
}

Matrix project_snapshots(const StageContext& context) {
  return stored_array(context.plan.labels(), "labels.npy", [&] {
    const Simulation& simulation = context.plan.simulation();
    const physics::Integrand norm = simulation.problem().norm();
    const store::MappedArray<double> basis = load_basis(context.plan);
    const SolutionSet snapshots = context.plan.snapshots();
    Matrix rows(snapshots.count(), basis.view().cols() + 1);
    Task task(context.progress, "labels", rows.rows());
    parallel_blocks(rows.rows(), 32, [&](Index first, Index size) {
      const SerialScope serial;
      const Matrix functions = snapshots.read(first, size);
      const Matrix products = physics::apply_matrix(norm, simulation.field().centre(), functions);
      rows.middleRows(first, size) << products.transpose() * basis.view(),
          products.cwiseProduct(functions).colwise().sum().transpose();
      task.advance(size);
    });
    return rows;
  });
}

} // namespace rbno::pipeline
