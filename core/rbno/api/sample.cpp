#include "rbno/api/access.hpp"
#include "rbno/base/error.hpp"

#include <fmt/format.h>

namespace rbno {
namespace api {
namespace {

struct SampleReader {
  field::CoefficientSet operator()(const pipeline::Input& input) const {
    return pipeline::coefficients_of(simulation, input);
  }

  field::CoefficientSet operator()(const NamedRegionValues& input) const {
    const std::vector<std::string> names = project::region_names(simulation.project());
    const Matrix centre = simulation.field().plain().values(simulation.field().plain().centre());
    pipeline::RegionValues all{{centre.data(), centre.data() + centre.size()}};
    for (const auto& [name, value] : input.values) {
      const auto found = std::ranges::find(names, name);
      if (found == names.end())
        throw unknown_name("", "region", name, names);
      all.values[found - names.begin()] = value;
    }
    return (*this)(pipeline::Input(all));
  }

  field::CoefficientSet operator()(const SiteValues& input) const {
    const field::Field& field = simulation.field();
    const Index sites = field.sites().rows();
    if (!simulation.project().has_field)
      throw InputError("", "the project has materials but no field",
                       "Use parameters, or add a field, which is a factor on the materials.");
    if (std::ssize(input.values) != sites)
      throw InputError(
          "",
          fmt::format("there are {} values for {} {}", input.values.size(), sites,
                      field.location() == field::Location::cells ? "cells" : "vertices"),
          "Give one for each, in the order of the mesh.");
    field::CoefficientSet read{Vector::Map(input.values.data(), sites)};
    field.require_positive(read.single, "", "Give the coefficient itself, not its logarithm.");
    return read;
  }

  const pipeline::Simulation& simulation;
};

Sample sample_of(decltype(SampleState::given) given) {
  return Access::wrap<Sample>(std::make_shared<SampleState>(SampleState{std::move(given)}));
}

} // namespace

Vector SampleState::to_vector(const pipeline::Simulation& simulation) const {
  const project::Project& project = simulation.project();
  Vector sample = read->at(simulation.field(), row);
  auto values = sample.tail(std::ssize(project.parameters));
  std::vector<std::string> names;
  std::ranges::transform(project.parameters, std::back_inserter(names), &project::Parameter::name);
  for (const auto& [name, value] : parameters) {
    const auto found = std::ranges::find(names, lower_case(name), lower_case);
    if (names.empty())
      throw InputError("--parameter", fmt::format("unknown parameter '{}'", name),
                       "The project has none. List them under \"parameters\".");
    if (found == names.end())
      throw unknown_name("--parameter", "parameter", name, names);
    if (!std::isfinite(value))
      throw InputError("--parameter", fmt::format("{} is not a finite number", name), "Give one.");
    values[found - names.begin()] = value;
  }
  if (project.thickness && !project.thickness->parameters().empty())
    physics::require_positive(*project.thickness, "the thickness", Matrix(values));
  return sample;
}

SampleState resolve(const pipeline::Simulation& simulation, const Sample& sample) {
  SampleState state = Access::state(sample);
  const std::shared_ptr<const field::Field>& field = simulation.shared_field();
  if (state.read_for.lock() == field)
    return state;
  state.read =
      std::make_shared<field::CoefficientSet>(std::visit(SampleReader{simulation}, state.given));
  state.read_for = field;
  if (state.row >= state.read->count())
    throw InputError("", fmt::format("the file of the case '{}' has changed", sample.name()),
                     "Read its samples again.");
  return state;
}

} // namespace api

Sample::Sample() : Sample(api::sample_of(pipeline::FieldCentre())) {}

Sample Sample::formula(std::string text) {
  return api::sample_of(pipeline::Formula{std::move(text)});
}

Sample Sample::values(std::vector<double> values) {
  return api::sample_of(pipeline::RegionValues{std::move(values)});
}

Sample Sample::regions(std::map<std::string, double> values) {
  return api::sample_of(api::NamedRegionValues{std::move(values)});
}

Sample Sample::field(std::vector<double> values) {
  return api::sample_of(api::SiteValues{std::move(values)});
}

Sample Sample::test(std::ptrdiff_t index) {
  return api::sample_of(pipeline::TestSample{index});
}

Sample Sample::with(std::string parameter, double value) const {
  const auto state = std::make_shared<api::SampleState>(*_state);
  state->parameters.emplace_back(std::move(parameter), value);
  return Sample(state).named(_name);
}

Sample Sample::named(std::string name) const {
  Sample copy = *this;
  copy._name = std::move(name);
  return copy;
}

std::vector<std::string> Sample::notes() const {
  return _state->read ? _state->read->notes : std::vector<std::string>();
}

} // namespace rbno
