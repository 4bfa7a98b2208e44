#include "rbno/pipeline/input.hpp"

#include "rbno/base/error.hpp"
#include "rbno/physics/misreadings.hpp"
#include "rbno/project/consistency.hpp"
#include "rbno/project/units.hpp"

#include <fmt/format.h>

namespace rbno::pipeline {
namespace {

constexpr const char* not_logarithm = "Give the coefficient itself, not its logarithm.";

struct InputReader {
  field::CoefficientSet operator()(FieldCentre /*input*/) const { return {plain().centre()}; }

  field::CoefficientSet operator()(const Formula& input) const {
    const project::Expression formula(input.text, "--coefficient");
    field::CoefficientSet read{positive(formula(simulation.field().sites()), formula.key())};
    explain_factor(read, formula.key());
    if (const auto misread = physics::find_misread_coefficient(formula, simulation.mesh(), plain()))
      read.notes.push_back(misread->note);
    return read;
  }

  field::CoefficientSet operator()(const RegionValues& input) const {
    const field::Field& field = plain();
    if (!std::holds_alternative<project::PiecewiseField>(simulation.project().field))
      throw InputError("--values", "this project's field has no regions",
                       "Use --coefficient, --sample or --input.");
    if (std::ssize(input.values) != field.value_count())
      throw InputError("--values",
                       fmt::format("there are {} values for {} regions", input.values.size(),
                                   field.value_count()),
                       "Give one for each, in the order of field.regions.");
    return {positive(field.coefficient(Vector::Map(input.values.data(), field.value_count())),
                     "--values")};
  }

  field::CoefficientSet operator()(TestSample input) const {
    if (input.index < 0)
      throw InputError("--sample", fmt::format("there is no sample {}", input.index),
                       "Count from 0.");
    const Vector sample = simulation.sample(Stream::test, input.index);
    const Index sites = plain().sites().rows();
    return {.single = sample.head(sites),
            .parameters = sample.tail(sample.size() - sites).transpose()};
  }

  field::CoefficientSet operator()(const MeasuredFile& input) const {
    const mesh::Mesh& mesh = simulation.mesh();
    field::Target target{.field = plain(),
                         .dimension = mesh.dimension,
                         .low = mesh.points.colwise().minCoeff(),
                         .high = mesh.points.colwise().maxCoeff(),
                         .regions = project::region_names(simulation.project()),
                         .path = input.path,
                         .key = "--input",
                         .parameters = simulation.project().parameters};
    if (const std::optional<project::Units> units = simulation.project().units)
      target.metres_per_unit = project::metres_in(*units);
    field::CoefficientSet read = field::read_coefficients(target);
    if (!read.single.allFinite())
      target.refuse("has a value that is not a number", "Give one for each vertex or cell.");
    if (read.cases.rows() == 0)
      explain_factor(read, target.key);
    if (read.cases.rows() == 0)
      simulation.field().require_positive(
          read.single, target.key,
          fmt::format("{} Write NaN where data is missing.", not_logarithm));
    for (Index row = 0; row < read.cases.rows(); ++row) {
      for (Index region = 0; region < read.cases.cols(); ++region) {
        if (const double value = read.cases(row, region); !(value > 0 && std::isfinite(value)))
          target.refuse(fmt::format("gives {} for '{}' in the case '{}', and a coefficient must be "
                                    "positive",
                                    value, target.regions[region], read.labels[row]),
                        not_logarithm);
      }
    }
    return read;
  }

  [[nodiscard]] Vector positive(Vector coefficient, const std::string& key) const {
    simulation.field().require_positive(coefficient, key, not_logarithm);
    return coefficient;
  }

  /// Beside materials, a coefficient is not what a user might take it for.
  void explain_factor(field::CoefficientSet& read, const std::string& key) const {
    const project::Project& project = simulation.project();
    if (!project.has_field)
      throw InputError(
          key, "this gives a coefficient, and the project has materials but no field",
          "Make the material's property a parameter, and give that by its name. Or add "
          "a field, which is then a factor on the materials.");
    if (!project.materials.empty())
      read.notes.emplace_back(
          "The coefficient that is given is a factor on the project's materials, as its field is.");
  }

  [[nodiscard]] const field::Field& plain() const { return simulation.field().plain(); }

  const Simulation& simulation;
};

} // namespace

field::CoefficientSet coefficients_of(const Simulation& simulation, const Input& input) {
  return std::visit(InputReader{simulation}, input);
}

Vector coefficient_of(const Simulation& simulation, const Input& input) {
  return coefficients_of(simulation, input).at(simulation.field(), 0);
}

} // namespace rbno::pipeline
