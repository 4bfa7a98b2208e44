#include "commands.hpp"

#include "answers.hpp"
#include "check.hpp"
#include "outputs.hpp"
#include "terminal.hpp"

#include "rbno/api/access.hpp"
#include "rbno/api/callback_observer.hpp"
#include "rbno/pipeline/run.hpp"
#include "rbno/project/read.hpp"
#include "rbno/store/atomic_file.hpp"
#include "rbno/store/run_folder.hpp"
#include "rbno/study/study.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace rbno::cli {
namespace {

using Json = nlohmann::ordered_json;

/// A command's result, and the notes on the mesh and the set-up that it worked with.
struct Done {
  Json result;
  std::vector<std::string> notes;
};

Json describe_test(const TestResults& test) {
  return {
      {"samples", test.samples},
      {"fe_loss", test.fe_loss},
      {"rb_loss", test.rb_loss},
      {"loss", test.loss},
      {"fe_loss_std", test.fe_loss_std},
      {"loss_std", test.loss_std},
      {"relative_h_error", test.relative_h_error},
      {"relative_l2_error", test.relative_l2_error},
      {"ratio", {{"min", test.ratio_min}, {"median", test.ratio_median}, {"max", test.ratio_max}}},
      {"error", test.error},
      {"grade", test.grade},
      {"advice", test.advice},
      {"norm", test.norm}};
}

Json run(const Project& project, const Options& options) {
  std::vector<std::string> notes;
  if (store::is_installed_example(options.project))
    notes.push_back(fmt::format("The run is kept in '{}'.", options.folder.string()));
  print_notes(notes);
  Terminal terminal("run");
  const RunSummary summary = project.run({options.until, options.device, terminal.callbacks()});
  Json result;
  for (const StageSummary& stage : summary.stages) {
    result["seconds"][stage.name] = stage.seconds;
    result["computed"][stage.name] = stage.computed;
  }
  if (summary.basis_size)
    result["basis_size"] = *summary.basis_size;
  if (summary.test)
    result["test"] = describe_test(*summary.test);
  std::ranges::copy(summary.notes, std::back_inserter(notes));
  result["notes"] = notes;
  return result;
}

/// Studies of the method are no part of the public interface.
Json run_study(const Project& project, const Options& options) {
  if (!options.csv.empty())
    require_writable(options.csv, "csv");
  const pipeline::Plan plan = api::Access::state(project).plan();
  Terminal terminal("study");
  api::CallbackObserver observer(terminal.callbacks());
  study::Result result =
      study::run(options.study, plan, reduce::select_device(options.device), observer);
  if (!options.csv.empty())
    store::write_atomically(options.csv, {study::to_csv(result.main_table())});
  result.json["folder"] = study::folder_of(options.study, plan).path().string();
  for (const std::string& note : observer.notes())
    result.json["notes"].push_back(note);
  return result.json;
}

Json propagate(const Project& project, const Options& options) {
  if (!options.vtu.empty())
    require_writable(options.vtu, "vtu");
  const Model model(project, options.device);
  const MonteCarloResults found = [&] {
    Terminal terminal("uq");
    MonteCarloOptions own = options.monte_carlo;
    own.vtu = options.vtu;
    own.callbacks = terminal.callbacks();
    return model.monte_carlo(own);
  }();
  print_notes(found.notes);
  return Json::parse(found.json);
}

Json describe_units(const UnitNames& names) {
  Json units{{"length", names.length},      {"boundaries", names.boundary},
             {"regions", names.region},     {"u", names.u},
             {"sigma", names.sigma},        {"coefficient", names.coefficient},
             {"quantities", Json::object()}};
  for (const auto& [name, unit] : names.quantities)
    units["quantities"][name] = unit;
  return units;
}

Done dispatch(const Project& project, const Options& options) {
  switch (options.command) {
  case Command::check: {
    const ProjectSummary summary = project.summary();
    Json result = describe_summary(summary);
    for (const auto& [name, low, high, centre] : project.parameters())
      result["parameters"][name] = {{"centre", centre}, {"range", {low, high}}};
    return {result, summary.notes};
  }
  case Command::run:
    return {run(project, options), project.notes()};
  case Command::study:
    return {run_study(project, options), project.notes()};
  case Command::uq:
    return {propagate(project, options), project.notes()};
  case Command::export_maps:
    return {{{"folder", Model(project, options.device).export_maps().string()}}, project.notes()};
  case Command::solve:
  case Command::predict:
    break;
  }
  const Cases cases = read_cases(project, options);
  const Model model = options.command == Command::solve ? Model::finite_elements(project)
                                                        : Model(project, options.device);
  return {answer(model, cases, options), model.notes()};
}

} // namespace

Json execute(const Options& options) {
  // A wrong device is refused before the part is meshed.
  reduce::select_device(options.device);
  std::size_t printed = 0;
  const auto print_at_once = [&](const std::string& note) {
    print_notes({&note, 1});
    ++printed;
  };
  const Project project(options.project, {options.folder, options.overrides, print_at_once});
  auto [result, notes] = dispatch(project, options);
  print_notes(std::span(notes).subspan(printed));
  for (const Json& note : result.value("notes", Json::array()))
    notes.push_back(note);
  result["notes"] = notes;
  if (const std::optional<UnitNames> units = project.units())
    result["units"] = describe_units(*units);
  return result;
}

void assist(const Options& options, const pipeline::Communicator& communicator) {
  pipeline::assist(communicator, [&] {
    return std::make_unique<pipeline::Simulation>(
        project::read_project(options.project, options.overrides), options.folder);
  });
}

} // namespace rbno::cli
