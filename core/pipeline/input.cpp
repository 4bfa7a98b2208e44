#include "rbno/pipeline/input.hpp"

#include "rbno/base/error.hpp"
#include "rbno/field/measured.hpp"

#include <fmt/format.h>

namespace rbno::pipeline {
namespace {

struct InputReader {
  Vector operator()(FieldCentre /*input*/) const { return subject.field().centre(); }

  Vector operator()(const Formula& input) const {
    const project::Expression formula(input.text, "--coefficient");
    return positive(formula(subject.field().sites()), formula.key());
  }

  Vector operator()(const RegionValues& input) const {
    const field::Field& field = subject.field();
    if (!std::holds_alternative<project::PiecewiseField>(subject.project().field))
      throw InputError("--values", "this project's field has no regions",
                       "Use --coefficient, --sample or --input.");
    if (std::ssize(input.values) != field.value_count())
      throw InputError("--values",
                       fmt::format("there are {} values for {} regions", input.values.size(),
                                   field.value_count()),
                       "Give one for each, in the order of field.regions.");
    return positive(field.coefficient(Vector::Map(input.values.data(), field.value_count())),
                    "--values");
  }

  Vector operator()(TestSample input) const {
    if (input.index < 0)
      throw InputError("--sample", fmt::format("there is no sample {}", input.index),
                       "Count from 0.");
    return subject.sample(Stream::test, input.index);
  }

  Vector operator()(const MeasuredFile& input) const {
    return positive(
        field::read_measured(input.path, subject.field(), subject.mesh().dimension, "--input"),
        "--input");
  }

  [[nodiscard]] Vector positive(Vector coefficient, const std::string& key) const {
    subject.field().require_positive(coefficient, key,
                                     "Give the coefficient itself, not its logarithm.");
    return coefficient;
  }

  const Case& subject;
};

} // namespace

Vector coefficient_of(const Case& subject, const Input& input) {
  return std::visit(InputReader{subject}, input);
}

} // namespace rbno::pipeline
