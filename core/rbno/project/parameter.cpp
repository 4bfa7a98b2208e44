#include "rbno/project/parameter.hpp"

#include "rbno/base/random.hpp"

#include <boost/math/distributions/normal.hpp>

#include <algorithm>
#include <cmath>

namespace rbno::project {

Parameter Parameter::with_moments(std::string name, ParameterDistribution distribution, double mean,
                                  double deviation) {
  if (distribution == ParameterDistribution::normal)
    return {std::move(name), distribution, mean - reach * deviation, mean + reach * deviation};
  const double variance = std::log1p(std::pow(deviation / mean, 2)); // Of the logarithm
  const double median = mean * std::exp(-variance / 2);
  const double factor = std::exp(reach * std::sqrt(variance));
  return {std::move(name), distribution, median / factor, median * factor};
}

bool Parameter::is_normal() const {
  return distribution == ParameterDistribution::normal ||
         distribution == ParameterDistribution::log_normal;
}

double Parameter::at(double position) const {
  const double share = (1 + position) / 2;
  if (distribution == ParameterDistribution::uniform ||
      distribution == ParameterDistribution::normal)
    return std::lerp(low, high, share);
  return std::min(low * std::pow(high / low, share), high);
}

double Parameter::position_of(double value) const {
  if (!varies())
    return 0;
  if (distribution == ParameterDistribution::uniform ||
      distribution == ParameterDistribution::normal)
    return 2 * (value - low) / (high - low) - 1;
  return 2 * std::log(std::max(value, 0.0) / low) / std::log(high / low) - 1;
}

double Parameter::quantile(double probability) const {
  if (!is_normal())
    return at(2 * probability - 1);
  const boost::math::normal normal;
  static const double tail = boost::math::cdf(normal, -reach);
  return at(boost::math::quantile(normal, std::lerp(tail, 1 - tail, probability)) / reach);
}

Vector centre_of(std::span<const Parameter> parameters) {
  Vector centre(parameters.size());
  std::ranges::transform(parameters, centre.begin(), &Parameter::centre);
  return centre;
}

Matrix spread_over(std::span<const Parameter> parameters, std::span<const Index> chosen,
                   Index count) {
  Matrix rows = centre_of(parameters).transpose().replicate(chosen.empty() ? 1 : count, 1);
  const Index all_corners = Index{1} << std::min<Index>(std::ssize(chosen), 30);
  const Index corners = std::min(all_corners, count / 2);
  Random random(0, Stream::checks, 0);
  for (Index row = 1; row < rows.rows(); ++row) {
    for (Index bit = 0; const Index i : chosen) {
      double position = 2 * random.uniform() - 1;
      if (row <= corners && corners == all_corners)
        position = (row >> bit++) % 2 == 0 ? -1 : 1;
      else if (row <= corners)
        position = std::copysign(1.0, position);
      rows(row, i) = parameters[i].at(position);
    }
  }
  return rows;
}

} // namespace rbno::project
