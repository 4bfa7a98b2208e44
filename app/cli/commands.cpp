#include "commands.hpp"

#include "terminal.hpp"

#include "rbno/base/error.hpp"
#include "rbno/physics/output.hpp"
#include "rbno/pipeline/cost.hpp"
#include "rbno/pipeline/run.hpp"
#include "rbno/pipeline/stored.hpp"
#include "rbno/project/read.hpp"
#include "rbno/store/atomic_file.hpp"
#include "rbno/study/study.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

namespace rbno::cli {
namespace {

using Json = nlohmann::ordered_json;

template <typename Array>
Json to_list(const Array& array) {
  return std::vector(array.data(), array.data() + array.size());
}

Json check(const pipeline::Case& subject) {
  const mesh::Mesh& mesh = subject.mesh();
  Json boundaries = Json::object();
  for (const auto& [name, facets] : mesh.boundaries) {
    double sum = 0;
    for (const std::int32_t facet : facets)
      sum += mesh::facet_measure(mesh, mesh.facets[facet]);
    boundaries[name] = sum;
  }

  Vector measures(mesh.cell_count());
  for (Index cell = 0; cell < measures.size(); ++cell)
    measures[cell] = mesh::cell_measure(mesh, cell);
  Json regions = Json::object();
  for (const auto& [name, cells] : mesh.regions)
    regions[name] = measures(cells).sum();
  if (const auto* field = std::get_if<project::PiecewiseField>(&subject.project().field)) {
    const auto owners = Eigen::ArrayXi::Map(subject.field().owners().data(), measures.size());
    for (int region = 0; region < std::ssize(field->regions); ++region)
      regions[field->regions[region].name] = (owners == region).select(measures, 0).sum();
  }

  const pipeline::Cost cost = pipeline::estimate_cost(subject);
  return {{"dimension", mesh.dimension},
          {"vertices", mesh.vertex_count()},
          {"cells", mesh.cell_count()},
          {"dofs", subject.problem().space().size()},
          {"boundaries", boundaries},
          {"regions", regions},
          {"cost",
           {{"seconds", cost.seconds},
            {"memory_bytes", cost.memory_bytes},
            {"disk_bytes", cost.disk_bytes}}}};
}

/// @param format Such as "vtu", which is also the name of the option
void require_writable(const std::filesystem::path& file, const std::string& format) {
  namespace fs = std::filesystem;
  const std::string option = fmt::format("--{}", format);
  const fs::path folder = fs::absolute(file).parent_path();
  if (!fs::is_directory(folder) || access(folder.c_str(), W_OK) != 0)
    throw InputError(option, fmt::format("cannot write the file '{}'", file.string()),
                     "Name a file in a folder that exists and can be written.");
  std::string capitals = format;
  std::ranges::transform(format, capitals.begin(), toupper);
  if (fs::exists(file) && !(fs::is_regular_file(file) &&
                            (file.extension() == fmt::format(".{}", format) || fs::is_empty(file))))
    throw InputError(option,
                     fmt::format("'{}' exists and is not a {} file", file.string(), capitals),
                     fmt::format("Give a new name, or one that ends in .{}.", format));
}

/// Both solve and predict.
Json answer(const pipeline::Case& subject, const Options& options, const reduce::Device& device) {
  const physics::Problem& problem = subject.problem();
  const Vector coefficient = pipeline::coefficient_of(subject, options.input);
  std::vector<mesh::CellPoint> points;
  for (const std::vector<double>& probe : options.probes)
    points.push_back(subject.locate(probe, "--probe"));
  if (!options.vtu.empty())
    require_writable(options.vtu, "vtu");

  const analysis::Answer found = options.command == Command::solve
                                     ? analysis::solve(problem, subject.field(), coefficient)
                                     : pipeline::load_surrogate({subject, options.folder}, device)
                                           ->answer(coefficient, options.tolerance);
  if (!std::isfinite(found.loss))
    throw InputError("", "the answer for this coefficient is too large to compute",
                     "Check the coefficient's units against the project's field.");
  if (options.tolerance && found.relative_estimate > *options.tolerance)
    fmt::print(stderr, "Note: this mesh cannot reach the tolerance. Refine it, or raise "
                       "elements.order.\n");
  if (!options.vtu.empty())
    store::write_vtu(options.vtu, physics::make_fields(problem, coefficient, found.solution));

  Json result{{"dofs", problem.space().size()},
              {"method", analysis::name_of(found.method)},
              {"loss", found.loss},
              {"estimate", std::sqrt(found.loss)},
              {"relative_estimate", found.relative_estimate},
              {"probes", Json::array()},
              {"quantities", Json::object()}};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const physics::PointValue value = physics::value_at(problem, found.solution, points[i]);
    result["probes"].push_back(
        {{"at", options.probes[i]}, {"u", to_list(value.u)}, {"sigma", to_list(value.sigma)}});
  }
  for (std::size_t i = 0; i < subject.quantity_points().size(); ++i)
    result["quantities"][subject.project().quantities[i].name] =
        to_list(physics::value_at(problem, found.solution, subject.quantity_points()[i]).u);
  return result;
}

Json run(const pipeline::Case& subject, const Options& options, const reduce::Device& device,
         const pipeline::Team* team) {
  TerminalObserver observer;
  const pipeline::RunReport report =
      pipeline::run({subject, options.folder},
                    {.until = options.until, .device = device, .team = team}, observer);
  Json result;
  for (const pipeline::Stage stage : pipeline::all_stages) {
    result["seconds"][pipeline::stage_names[stage]] = report.stages[stage].seconds;
    result["computed"][pipeline::stage_names[stage]] = report.stages[stage].computed;
  }
  if (report.basis_size)
    result["basis_size"] = *report.basis_size;
  if (const auto& test = report.test)
    result["test"] = {
        {"samples", test->samples},
        {"fe_loss", test->fe_loss},
        {"rb_loss", test->rb_loss},
        {"loss", test->loss},
        {"fe_loss_std", test->fe_loss_std},
        {"loss_std", test->loss_std},
        {"relative_h_error", test->relative_h_error},
        {"relative_l2_error", test->relative_l2_error},
        {"ratio",
         {{"min", test->ratio_min}, {"median", test->ratio_median}, {"max", test->ratio_max}}}};
  return result;
}

Json run_study(const pipeline::Case& subject, const Options& options,
               const reduce::Device& device) {
  if (!options.csv.empty())
    require_writable(options.csv, "csv");
  const pipeline::Plan plan(subject, options.folder);
  TerminalObserver observer;
  study::Result result = study::run(options.study, plan, device, observer);
  if (!options.csv.empty())
    store::write_atomically(options.csv, {study::to_csv(result.main_table())});
  result.json["folder"] = study::folder_of(options.study, plan).path().string();
  return result.json;
}

} // namespace

Json execute(const Options& options, const pipeline::Team* team) {
  const reduce::Device device = reduce::select_device(options.device);
  const pipeline::Case subject(project::read_project(options.project, options.overrides));
  for (const std::string& note : subject.mesh().notes)
    fmt::print(stderr, "Note: {}\n", note);
  if (options.command == Command::check)
    return check(subject);
  if (options.command == Command::study)
    return run_study(subject, options, device);
  return options.command == Command::run ? run(subject, options, device, team)
                                         : answer(subject, options, device);
}

void assist(const Options& options, const pipeline::Team& team) {
  pipeline::assist(team, [&] {
    return std::make_unique<pipeline::Case>(
        project::read_project(options.project, options.overrides));
  });
}

} // namespace rbno::cli
