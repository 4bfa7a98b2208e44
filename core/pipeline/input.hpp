#pragma once

#include "rbno/pipeline/case.hpp"

#include <filesystem>
#include <variant>

namespace rbno::pipeline {

struct FieldCentre {};
struct Formula {
  std::string text;
};
struct RegionValues {
  std::vector<double> values;
};
struct TestSample {
  Index index;
};
struct MeasuredFile {
  std::filesystem::path path;
};

/// The ways to name one coefficient.
using Input = std::variant<FieldCentre, Formula, RegionValues, TestSample, MeasuredFile>;

/// @throws InputError, naming the command line's option for that input
Vector coefficient_of(const Case& subject, const Input& input);

} // namespace rbno::pipeline
