#include "rbno/field/novelty.hpp"

#include "rbno/base/error.hpp"

#include <fmt/format.h>

namespace rbno::field {

NoveltyTest::NoveltyTest(const project::Field& settings, const Field& field, int dimension)
    : _field(field), _dimension(dimension) {
  if (const auto* piecewise = std::get_if<project::PiecewiseField>(&settings)) {
    Matrix ranges(field.value_count(), 2);
    for (Index i = 0; const project::Region& region : piecewise->regions)
      ranges.row(i++) << region.low, region.high;
    _low = field.coefficient(ranges.col(0));
    _high = field.coefficient(ranges.col(1));
    return;
  }
  // A Gaussian field has no bounds. The extremes of some draws stand in.
  constexpr int pairs = 16;
  double least = 1;
  double greatest = 1;
  Random random(0, Stream::checks, 0);
  for (int pair = 0; pair < pairs; ++pair) {
    for (const Vector& draw : field.draw_pair(random)) {
      const Vector ratios = field.coefficient(draw).cwiseQuotient(field.centre());
      least = std::min(least, ratios.minCoeff());
      greatest = std::max(greatest, ratios.maxCoeff());
    }
  }
  _low = least * field.centre();
  _high = greatest * field.centre();
  _margin = std::max(_margin, std::pow(greatest / least, 0.25));
}

Vector NoveltyTest::factors(const Vector& coefficient) const {
  return coefficient.cwiseQuotient(_high).cwiseMax(_low.cwiseQuotient(coefficient));
}

double NoveltyTest::excess(const Vector& coefficient) const {
  const double largest = factors(coefficient).maxCoeff();
  return largest > _margin ? largest : 1;
}

std::optional<std::string> NoveltyTest::operator()(const Vector& coefficient) const {
  Index site = 0;
  if (factors(coefficient).maxCoeff(&site) <= _margin)
    return std::nullopt;
  return fmt::format("The coefficient lies outside what the network was trained on: at {} it is "
                     "{:.3g}, against {}. Heed the estimate.",
                     describe(_field.sites().row(site), _dimension), coefficient[site],
                     _low[site] == _high[site]
                         ? fmt::format("{:.3g}", _low[site])
                         : fmt::format("{:.3g} to {:.3g}", _low[site], _high[site]));
}

} // namespace rbno::field
