#include "rbno/field/range_check.hpp"

#include "rbno/base/error.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rbno::field {

namespace {

/// 1 within the range. Beyond it, 1 plus the distance in widths of the range, or the ratio to the
/// nearer end if that is more.
double excess_of(const project::Parameter& parameter, double value) {
  const double nearest = std::clamp(value, parameter.low, parameter.high);
  const double ratio = value * nearest > 0 ? std::max(value / nearest, nearest / value) : 1;
  if (!parameter.varies())
    return value == nearest ? 1 : std::max(ratio, 2.0);
  const double distance = std::abs(value - nearest) / (parameter.high - parameter.low);
  return std::max(1 + distance, parameter.low * parameter.high > 0 ? ratio : 1);
}

} // namespace

Vector RangeCheck::factors(const Vector& coefficient) const {
  const Range& range = _field.plain().range();
  const auto own = coefficient.head(range.low.size());
  return own.cwiseQuotient(range.high).cwiseMax(range.low.cwiseQuotient(own));
}

double RangeCheck::excess(const Vector& coefficient) const {
  double largest = factors(coefficient).maxCoeff();
  if (largest <= _field.range().margin)
    largest = 1;
  for (const Index i : _field.material_parameters())
    largest = std::max(largest,
                       excess_of(_field.parameters()[i], coefficient[_field.sites().rows() + i]));
  return largest;
}

std::vector<std::string> RangeCheck::check_parameters(const Vector& sample) const {
  std::vector<std::string> notes;
  for (Index i = 0; i < std::ssize(_field.parameters()); ++i) {
    const project::Parameter& parameter = _field.parameters()[i];
    const double value = sample[_field.sites().rows() + i];
    if (excess_of(parameter, value) > 1 + 1e-9)
      notes.push_back(fmt::format(
          "The parameter {} lies outside what the network was trained on: it is {:.4g}, against "
          "{:.4g} to {:.4g}. {}",
          parameter.name, value, parameter.low, parameter.high,
          std::ranges::binary_search(_field.material_parameters(), i)
              ? "Heed the estimate."
              : "It changes only loads, so the estimate still holds."));
  }
  return notes;
}

std::optional<std::string> RangeCheck::operator()(const Vector& coefficient) const {
  const auto& [low, high, margin] = _field.range();
  Index site = 0;
  if (factors(coefficient).maxCoeff(&site) <= margin)
    return std::nullopt;
  return fmt::format("The coefficient lies outside what the network was trained on: at {} it is "
                     "{:.3g}, against {}. Heed the estimate.",
                     describe(_field.sites().row(site), _field.dimension()), coefficient[site],
                     low[site] == high[site]
                         ? fmt::format("{:.3g}", low[site])
                         : fmt::format("{:.3g} to {:.3g}", low[site], high[site]));
}

} // namespace rbno::field
