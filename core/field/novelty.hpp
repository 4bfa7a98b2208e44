#pragma once

#include "rbno/field/field.hpp"

#include <optional>

namespace rbno::field {

/// Tells when a coefficient lies far outside a field's distribution, and so outside what a network
/// for that field has seen.
class NoveltyTest {
public:
  /// The field must outlive it.
  NoveltyTest(const project::Field& settings, const Field& field, int dimension);

  /// A note for the user, if so.
  [[nodiscard]] std::optional<std::string> operator()(const Vector& coefficient) const;
  /// If so, the factor by which its furthest value lies outside the range; and else 1.
  [[nodiscard]] double excess(const Vector& coefficient) const;

private:
  /// At each site, the factor by which the coefficient lies outside the range.
  [[nodiscard]] Vector factors(const Vector& coefficient) const;

  const Field& _field;
  int _dimension;
  // For each site, the range that draws keep to.
  Vector _low;
  Vector _high;
  /// How far beyond that range a value is far, as a factor.
  double _margin = 1.05;
};

} // namespace rbno::field
