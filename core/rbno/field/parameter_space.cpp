#include "rbno/field/field.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rbno::field {
namespace {

/// What is positive mostly acts by its ratio, whatever its distribution.
project::Parameter as_feature(project::Parameter parameter) {
  if (parameter.low > 0)
    parameter.distribution = project::ParameterDistribution::log_uniform;
  return parameter;
}

/// Independent parameters beside a field, which may be constant.
class ParameterSpace final : public Field {
public:
  ParameterSpace(std::shared_ptr<const Field> field, const project::Project& project)
      : Field(std::move(field), project) {}

  [[nodiscard]] std::array<Vector, 2> draw_pair(Random& random) const override {
    const auto [draw, mirror] = plain().draw_pair(random);
    Matrix both(2, draw.size());
    both.row(0) = draw;
    both.row(1) = mirror;
    both = extend(std::move(both), random, /*in_pairs=*/true);
    return {both.row(0), both.row(1)};
  }

  /// Users ask for the ends of a range, which draws of several parameters all but never reach
  /// together. So in every second pair those of a material follow the arcsine law, as the nodes of
  /// Chebyshev do.
  [[nodiscard]] Matrix draw_pairs(Random& random, Index pairs) const override {
    Matrix draws = extend(plain().draw_pairs(random, pairs), random, /*in_pairs=*/true);
    for (Index row = 2; row < draws.rows(); row += 4) {
      for (const Index i : material_parameters()) {
        if (parameters()[i].is_normal())
          continue;
        const double position = std::cos(std::numbers::pi * random.uniform());
        draws(row, first() + i) = as_feature(parameters()[i]).at(position);
        draws(row + 1, first() + i) = as_feature(parameters()[i]).at(-position);
      }
    }
    return draws;
  }

  [[nodiscard]] Matrix draw_many(Random& random, Index count) const override {
    return extend(plain().draw_many(random, count), random, /*in_pairs=*/false);
  }

  [[nodiscard]] Parametrisation parametrisation(Index modes) const override {
    const Parametrisation own = plain().parametrisation(modes);
    return {own.count + count(), [this, own](const Vector& positions) {
              Vector chosen(value_count());
              chosen.head(first()) = own.values(positions.head(own.count));
              for (Index i = 0; const project::Parameter& parameter : parameters()) {
                const double reach = parameter.is_normal() ? 3 / project::Parameter::reach : 1;
                chosen[first() + i] = parameter.at(reach * positions[own.count + i]);
                ++i;
              }
              return chosen;
            }};
  }

  /// Each parameter of a material is an input of its own, as large as the field's first. The
  /// network does not see the others, so that its answer stays linear in the loads.
  [[nodiscard]] Matrix modes(Index wanted) const override {
    const Matrix own = plain().modes(wanted);
    double size = 1;
    if (own.size() > 0) {
      Random random(0, Stream::checks, 0);
      const Vector inputs = plain().draw_many(random, 16).array().log().matrix() * own.col(0);
      if (const double range = inputs.maxCoeff() - inputs.minCoeff(); range > 1e-9 * inputs.norm())
        size = range / 2;
    }
    Matrix all = Matrix::Zero(value_count(), own.cols() + std::ssize(material_parameters()));
    all.topLeftCorner(own.rows(), own.cols()) = own;
    for (Index column = own.cols(); const Index i : material_parameters())
      all(first() + i, column++) = size;
    return all;
  }

  [[nodiscard]] Matrix features(Matrix values) const override {
    constexpr double far = 20;
    for (Index column = first(); const project::Parameter& own : parameters()) {
      const project::Parameter parameter = as_feature(own);
      for (double& value : values.col(column++))
        value = std::exp(std::clamp(parameter.position_of(value), -far, far));
    }
    return values;
  }

protected:
  [[nodiscard]] Range find_range() const override {
    Range range = plain().range();
    range.low.conservativeResize(centre().size());
    range.high.conservativeResize(centre().size());
    for (Index i = sites().rows(); const project::Parameter& parameter : parameters()) {
      range.low[i] = parameter.low;
      range.high[i++] = parameter.high;
    }
    return range;
  }

private:
  [[nodiscard]] Index count() const { return std::ssize(parameters()); }
  /// The first parameter's place among the values.
  [[nodiscard]] Index first() const { return plain().value_count(); }

  /// Appends draws of the parameters to each row.
  /// @param in_pairs Whether every second row is the mirror image of the one before
  [[nodiscard]] Matrix extend(Matrix draws, Random& random, bool in_pairs) const {
    draws.conservativeResize(Eigen::NoChange, value_count());
    for (Index row = 0; row < draws.rows(); row += in_pairs ? 2 : 1) {
      for (Index column = first(); const project::Parameter& parameter : parameters()) {
        const double probability = random.uniform();
        if (in_pairs)
          draws(row + 1, column) = parameter.quantile(1 - probability);
        draws(row, column++) = parameter.quantile(probability);
      }
    }
    return draws;
  }
};

} // namespace

std::shared_ptr<const Field> with_parameters(std::shared_ptr<const Field> plain,
                                             const project::Project& project) {
  if (project.parameters.empty())
    return plain;
  return std::make_shared<ParameterSpace>(std::move(plain), project);
}

} // namespace rbno::field
