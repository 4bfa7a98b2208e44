#include "rbno/api/access.hpp"
#include "rbno/pipeline/stored_mesh.hpp"
#include "rbno/project/read.hpp"
#include "rbno/project/units.hpp"
#include "rbno/store/run_folder.hpp"

namespace rbno {
namespace api {
namespace {

std::shared_ptr<const ProjectState> open_project(const std::filesystem::path& file,
                                                 const OpenOptions& options) try {
  const project::Project read = project::read_project(file, options.overrides);
  const std::filesystem::path folder =
      options.folder.empty() ? store::default_run_folder(file) : options.folder;
  const auto mesh = std::make_shared<const mesh::Mesh>(pipeline::mesh_for_project(read, folder));
  if (options.on_note)
    std::ranges::for_each(mesh->notes, options.on_note);
  return std::make_shared<ProjectState>(read, pipeline::Prepared{mesh}, folder);
} catch (...) {
  rethrow_as_error();
}

} // namespace

ProjectState::ProjectState(const project::Project& read, const pipeline::Prepared& prepared,
                           std::filesystem::path run_folder)
    : folder(std::move(run_folder)), simulation(read, prepared, folder), _settings(read) {}

const pipeline::Simulation& ProjectState::without_run() const {
  if (!simulation.keeps_stored_loss())
    return simulation;
  const std::scoped_lock lock(_mutex);
  if (!_without_run)
    _without_run = std::make_unique<pipeline::Simulation>(_settings, simulation.prepared(),
                                                          std::filesystem::path());
  return *_without_run;
}

std::vector<std::string> notes_of(const pipeline::Simulation& simulation) {
  std::vector<std::string> notes = simulation.mesh().notes;
  std::ranges::move(simulation.notes(), std::back_inserter(notes));
  return notes;
}

} // namespace api

Project::Project(const std::filesystem::path& file, const OpenOptions& options)
    : _state(api::open_project(file, options)) {}

const std::filesystem::path& Project::folder() const {
  return _state->folder;
}

std::vector<std::string> Project::regions() const {
  return project::region_names(_state->simulation.project());
}

std::vector<ParameterRange> Project::parameters() const {
  std::vector<ParameterRange> all;
  for (const project::Parameter& parameter : _state->simulation.project().parameters)
    all.push_back({parameter.name, parameter.low, parameter.high, parameter.centre()});
  return all;
}

std::optional<UnitNames> Project::units() const {
  const project::Project& settings = _state->simulation.project();
  if (!settings.units)
    return std::nullopt;
  const project::UnitSymbols symbols(settings, _state->simulation.mesh().dimension);
  UnitNames names{symbols.length, symbols.facet, symbols.cell,
                  symbols.u,      symbols.sigma, symbols.coefficient};
  for (const project::Quantity& quantity : settings.quantities)
    names.quantities.emplace_back(quantity.name, symbols.of(quantity));
  return names;
}

std::vector<std::string> Project::notes() const {
  return api::notes_of(_state->simulation);
}

std::vector<Sample> Project::read_samples(const std::filesystem::path& file) const try {
  const auto wrap = [](api::SampleState state) {
    return api::Access::wrap<Sample>(std::make_shared<api::SampleState>(std::move(state)));
  };
  api::SampleState state = api::resolve(_state->simulation, wrap({pipeline::MeasuredFile{file}}));
  const std::vector<std::string>& labels = state.read->labels;
  std::vector<Sample> samples;
  for (; state.row < state.read->count(); ++state.row)
    samples.push_back(wrap(state).named(labels.empty() ? "" : labels[state.row]));
  return samples;
} catch (...) {
  api::rethrow_as_error();
}

Sample Project::check(const Sample& sample) const try {
  // A test sample is drawn when it is needed, so that a million of them take no memory.
  const auto* input = std::get_if<pipeline::Input>(&api::Access::state(sample).given);
  if (const auto* test = std::get_if<pipeline::TestSample>(input);
      test != nullptr && test->index >= 0 && api::Access::state(sample).parameters.empty())
    return sample;
  const auto state = std::make_shared<api::SampleState>(api::resolve(_state->simulation, sample));
  if (!state->parameters.empty())
    std::ignore = state->to_vector(_state->simulation);
  return api::Access::wrap<Sample>(state).named(sample.name());
} catch (...) {
  api::rethrow_as_error();
}

} // namespace rbno
