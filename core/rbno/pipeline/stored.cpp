#include "rbno/pipeline/stored.hpp"

#include "rbno/base/error.hpp"
#include "rbno/pipeline/network_files.hpp"
#include "rbno/pipeline/stored_mesh.hpp"
#include "rbno/store/atomic_file.hpp"
#include "rbno/store/hash.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace rbno::pipeline {
namespace {

InputError no_model(const Plan& plan) {
  for (const Stage stage : {Stage::pod, Stage::train}) {
    if (const std::optional<std::string> damage = plan.find_damage(stage))
      return {"", *damage, "Run the project again, which computes only what is lost."};
  }
  constexpr std::string_view remedy =
      "Train with `rbno run`, or repeat the --set and --dir options of the run that did.";
  const std::string folder = plan.folder().string();
  std::vector<std::string> changed = plan.model().changed_settings();
  std::erase(changed, "upstream");
  if (changed.empty())
    return {"", fmt::format("there is no trained model in '{}'", folder), remedy};
  // Another mesh also changes the facets of each boundary and the cells of each region.
  const std::string key = std::ranges::count(changed, "geometry") > 0 ? "geometry"
                          : changed.front() == "field.sites"          ? "field.regions"
                                                                      : changed.front();
  return {key, fmt::format("the model in '{}' was trained with another setting", folder), remedy};
}

} // namespace

using store::bytes_of;
using store::read_array;
using store::write_array;

void save_basis(const store::StageFolder& stage, const reduce::Pod& pod,
                const reduce::ResidualTable& table) {
  const std::filesystem::path folder = stage.begin();
  write_array(folder / "basis.npy", pod.basis);
  write_array(folder / "eigenvalues.npy", pod.eigenvalues);
  write_array(folder / "table.coordinates.npy", table.coordinates);
  write_array(folder / "table.flux.npy", table.flux);
  write_array(folder / "table.potential.npy", table.potential);
  write_array(folder / "table.fixed.npy", table.fixed);
  write_array(folder / "table.owners.npy", table.owners);
  write_array(folder / "table.shares.npy", table.shares);
  write_array(folder / "table.probabilities.npy", table.probabilities);
  nlohmann::json results{{"size", table.size()},
                         {"unit", table.unit},
                         {"unresolved_eigenvalues", pod.unresolved},
                         {"fingerprint", store::hash({bytes_of(table.coordinates)})}};
  if (table.loads() > 0) {
    write_array(folder / "table.loads.npy", table.to_loads);
    write_array(folder / "table.places.npy", table.places);
    results["stressing_loads"] = table.stressing_loads;
    results["fingerprint"] = store::hash({bytes_of(table.coordinates), bytes_of(table.to_loads)});
  }
  stage.finish(results);
}

Index load_basis_size(const Plan& plan) {
  return plan.basis().results().at("size");
}

Vector load_eigenvalues(const Plan& plan) {
  return read_array(plan.basis().path() / "eigenvalues.npy");
}

Index load_unresolved_eigenvalues(const Plan& plan) {
  return plan.basis().results().value("unresolved_eigenvalues", Index{0});
}

store::MappedArray<double> load_basis(const Plan& plan) {
  return store::MappedArray<double>(plan.basis().path() / "basis.npy");
}

reduce::ResidualTable load_table(const Plan& plan) {
  const store::StageFolder stage = plan.basis();
  const std::filesystem::path& folder = stage.path();
  const physics::Problem& problem = plan.simulation().problem();
  const bool has_loads = problem.amplitudes() != nullptr;
  return {.coordinates = read_array(folder / "table.coordinates.npy"),
          .unit = stage.results().at("unit"),
          .weighting = problem.loss().form.weighting,
          .flux = read_array<float>(folder / "table.flux.npy"),
          .potential = read_array<float>(folder / "table.potential.npy"),
          .fixed = read_array<float>(folder / "table.fixed.npy"),
          .owners = read_array<std::int32_t>(folder / "table.owners.npy"),
          .shares = read_array(folder / "table.shares.npy"),
          .probabilities = read_array(folder / "table.probabilities.npy"),
          .to_loads = has_loads ? read_array(folder / "table.loads.npy") : Matrix(),
          .stressing_loads = stage.results().value("stressing_loads", Index{0}),
          .places = has_loads ? read_array(folder / "table.places.npy") : Matrix(),
          .amplitudes = problem.amplitudes(),
          .materials = problem.materials()};
}

Matrix to_array(std::span<const learn::TrainingRecord> history) {
  Matrix array(history.size(), 3);
  for (Index i = 0; i < array.rows(); ++i)
    array.row(i) << static_cast<double>(history[i].step), history[i].training_loss,
        history[i].validation_loss;
  return array;
}

std::vector<learn::TrainingRecord> to_history(const Matrix& array) {
  std::vector<learn::TrainingRecord> history;
  for (const auto& row : array.rowwise())
    history.push_back({static_cast<Index>(row[0]), row[1], row[2]});
  return history;
}

void save_model(const store::StageFolder& stage, const learn::TrainedNetwork& network,
                const learn::TrainingState& state, const TrainingNotes& notes) {
  const std::filesystem::path folder = stage.begin();
  write_array(folder / "history.npy", to_array(state.history));
  nlohmann::json results = write_network(folder, network);
  results.update({{"steps", state.step},
                  {"best_step", state.best().step},
                  {"ended_early", notes.ended_early}});
  if (notes.keeps_seconds)
    results["seconds"] = state.seconds;
  if (notes.floors && std::isfinite(notes.floors->finite_element + notes.floors->reduced))
    results["floors"] = {{"finite_element", notes.floors->finite_element},
                         {"reduced", notes.floors->reduced}};
  stage.finish(results);
}

TrainingNotes load_training_notes(const Plan& plan) {
  const nlohmann::json results = plan.model().results();
  TrainingNotes notes{results.value("ended_early", false)};
  if (const auto floors = results.find("floors"); floors != results.end())
    notes.floors = LossFloors{floors->at("finite_element"), floors->at("reduced")};
  return notes;
}

std::vector<learn::TrainingRecord> load_history(const Plan& plan) {
  return to_history(read_array(plan.model().path() / "history.npy"));
}

std::unique_ptr<analysis::Surrogate> load_surrogate(const Plan& plan,
                                                    const reduce::Device& device) {
  const store::StageFolder stage = plan.model();
  if (!plan.is_finished(Stage::train)) {
    require_no_lost_mesh(plan.simulation().mesh(), plan.folder());
    throw no_model(plan);
  }
  return std::make_unique<analysis::Surrogate>(
      plan.simulation().problem(), plan.simulation().field(), load_basis(plan), load_table(plan),
      read_network(stage.path(), stage.results()), device);
}

void save_scores(const store::StageFolder& stage, std::span<const analysis::Score> scores) {
  Matrix array(scores.size(), 7);
  for (Index i = 0; i < array.rows(); ++i) {
    const analysis::Score& s = scores[i];
    array.row(i) << s.fe_loss, s.rb_loss, s.loss, s.h_error, s.h_norm, s.l2_error, s.l2_norm;
  }
  write_array(stage.begin() / "scores.npy", array);
  stage.finish({{"count", scores.size()}});
}

std::vector<analysis::Score> load_scores(const Plan& plan) {
  const Matrix array = read_array(plan.scores().path() / "scores.npy");
  std::vector<analysis::Score> scores;
  for (const auto& row : array.rowwise())
    scores.push_back({row[0], row[1], row[2], row[3], row[4], row[5], row[6]});
  return scores;
}

} // namespace rbno::pipeline
