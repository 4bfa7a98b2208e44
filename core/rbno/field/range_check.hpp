#pragma once

#include "rbno/field/field.hpp"

#include <optional>

namespace rbno::field {

/// Tells when a coefficient lies far outside a field's distribution, and so outside what a network
/// for that field has seen.
class RangeCheck {
public:
  /// The field must outlive it.
  explicit RangeCheck(const Field& field) : _field(field) {}
  /// For callers of release 1. The field knows its settings and its dimension.
  RangeCheck(const project::Field& /*settings*/, const Field& field, int /*dimension*/)
      : RangeCheck(field) {}

  /// A note for the user if the coefficient lies far outside the range.
  [[nodiscard]] std::optional<std::string> operator()(const Vector& coefficient) const;
  /// A note for each parameter that lies outside its range.
  [[nodiscard]] std::vector<std::string> check_parameters(const Vector& sample) const;

  /// The factor by which its furthest value lies outside the range, if that is far; else 1. A
  /// parameter that changes only loads does not count.
  [[nodiscard]] double excess(const Vector& coefficient) const;

private:
  /// At each site, the factor by which the coefficient lies outside the range.
  [[nodiscard]] Vector factors(const Vector& coefficient) const;

  const Field& _field;
};

} // namespace rbno::field
