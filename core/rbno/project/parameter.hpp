#pragma once

#include "rbno/base/arrays.hpp"

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace rbno::project {

enum class ParameterDistribution { uniform, log_uniform, normal, log_normal };

/// A named number that is uncertain or free to vary. Formulas may use its name, in any letter case.
struct Parameter {
  /// The normal distributions end this many deviations from their centre, so that every draw lies
  /// in a range that can be checked. That cuts off 7 draws in a million.
  static constexpr double reach = 4.5;

  std::string name;
  ParameterDistribution distribution = ParameterDistribution::uniform;
  /// The range of its draws. with_moments() sets it for the normal distributions.
  double low = 0;
  double high = 0;

  /// A normal or log-normal parameter, from its own mean and deviation and not its logarithm's.
  static Parameter with_moments(std::string name, ParameterDistribution distribution, double mean,
                                double deviation);

  bool operator==(const Parameter&) const = default;

  [[nodiscard]] bool varies() const { return high > low; }
  [[nodiscard]] bool is_normal() const;
  /// The value at a position in its range, which runs from -1 to 1: evenly, or for the logarithmic
  /// distributions evenly in the logarithm.
  [[nodiscard]] double at(double position) const;
  /// The inverse of at(), which goes on beyond the range. Zero if the range has no width.
  [[nodiscard]] double position_of(double value) const;
  /// The median.
  [[nodiscard]] double centre() const { return at(0); }
  /// The inverse of its distribution function.
  [[nodiscard]] double quantile(double probability) const;
};

using Parameters = std::vector<Parameter>;

Vector centre_of(std::span<const Parameter> parameters);

/// Values that cover the ranges, one set to a row: the centre, the corners as far as `count`
/// allows, and draws that are even in each range. They are always the same.
/// @param chosen The parameters to vary; the others stay at their centre
Matrix spread_over(std::span<const Parameter> parameters, std::span<const Index> chosen,
                   Index count);

} // namespace rbno::project
