#include "rbno/pipeline/maps.hpp"

#include "rbno/analysis/preview.hpp"
#include "rbno/base/error.hpp"
#include "rbno/store/run_folder.hpp"

#include <nlohmann/json.hpp>

namespace rbno::pipeline {

std::filesystem::path export_maps(const Plan& plan, const analysis::Surrogate& surrogate) {
  if (surrogate.vertex_fields() != nullptr)
    throw InputError("network.type",
                     "this network gives values at the vertices, not a solution in the basis",
                     "Export a run of the default network.");
  const Simulation& simulation = plan.simulation();
  if (!simulation.project().parameters.empty())
    throw InputError("parameters",
                     "a model with parameters needs the project's formulas, which these arrays "
                     "cannot hold",
                     "Use `rbno predict`, which takes tables of cases, or the C++ library.");
  std::vector<std::string> labels;
  Matrix quantities(surrogate.basis().cols() + 1, 0);
  for (const analysis::Quantity& quantity : simulation.quantities()) {
    if (!quantity.is_linear())
      continue;
    for (Index component = 0; component < quantity.size(); ++component)
      labels.push_back(quantity.label(component));
    quantities.conservativeResize(Eigen::NoChange, std::ssize(labels));
    quantities.rightCols(quantity.size()) = quantity.map()->in_basis(surrogate.basis());
  }

  const store::StageFolder stage = plan.maps();
  stage.require_ours();
  const store::RunLock lock(plan.folder());
  const std::filesystem::path folder = stage.begin_again();
  const field::Field& field = simulation.field();
  store::write_array(folder / "points.npy", Matrix(simulation.mesh().points));
  store::write_array(folder / "cells.npy", simulation.mesh().cells);
  store::write_array(folder / "centre.npy", Vector(field.values(field.centre()).transpose()));
  store::write_array(folder / "quantities.npy", quantities);
  store::write_array(folder / "vertices.npy",
                     physics::vertex_readings(simulation.problem()).in_basis(surrogate.basis()));
  if (simulation.problem().is_balanced())
    store::write_array(folder / "work.npy", analysis::work_map(surrogate));
  const bool is_energy = surrogate.table().weighting == project::Weighting::energy;
  stage.finish({{"quantities", labels}, {"weighting", is_energy ? "energy" : "plain"}});
  return stage.path();
}

} // namespace rbno::pipeline
