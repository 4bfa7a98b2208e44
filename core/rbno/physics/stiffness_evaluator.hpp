#pragma once

#include "rbno/project/equation.hpp"

#include <optional>

namespace rbno::physics {

/// The Cholesky factor L of a stiffness's shape. The material law's residual is
/// a L^-1 sigma - b L' grad u, and its square is the same as with the symmetric root.
struct ShapeRoot {
  Matrix of_flux;      ///< L^-1
  Matrix of_potential; ///< L'
  double least = 1;    ///< The shape's least eigenvalue
};

/// One stiffness at some points, for some samples: scratch space for one thread. What does not
/// depend on the position or on the parameters is evaluated once, and kept.
class StiffnessEvaluator {
public:
  /// It must outlive this.
  explicit StiffnessEvaluator(const project::Stiffness& stiffness);

  [[nodiscard]] bool has_shape() const { return static_cast<bool>(_stiffness.shape); }
  [[nodiscard]] bool depends_on_position() const { return _moduli.by_point || _roots.by_point; }
  [[nodiscard]] bool depends_on_sample() const { return _moduli.by_sample || _roots.by_sample; }
  [[nodiscard]] bool shape_depends_on_position() const { return _roots.by_point; }
  [[nodiscard]] bool shape_depends_on_sample() const { return _roots.by_sample; }

  /// @param points In the user's units. They are not read unless it depends_on_position()
  /// @param parameters Shape (parameters, samples)
  /// @throws InputError unless the stiffness is positive definite
  void evaluate(const Points& points, const MatrixView& parameters);

  [[nodiscard]] double modulus(Index point, Index sample) const {
    return _moduli.at(point, sample);
  }
  /// Only if it has_shape().
  [[nodiscard]] const ShapeRoot& root(Index point, Index sample) const {
    return _roots.at(point, sample);
  }
  /// Whether one root serves all points and samples.
  [[nodiscard]] bool has_one_root() const { return _roots.values.size() == 1; }

  /// The least over the points of the modulus, and of the shape's least eigenvalue.
  [[nodiscard]] double least_modulus(Index sample) const;
  [[nodiscard]] double least_eigenvalue(Index sample) const;

private:
  template <typename Value>
  struct Grid {
    [[nodiscard]] const Value& at(Index point, Index sample) const {
      return values[(samples > 1 ? sample : 0) * points + (by_point ? point : 0)];
    }

    std::vector<project::Evaluator> formulas;
    bool by_point = false;
    bool by_sample = false;
    Index points = 1;
    Index samples = 1;
    std::vector<Value> values;
  };

  template <typename Value, typename Compute>
  void fill(Grid<Value>& grid, const Points& points, bool are_new, const Compute& compute);
  [[nodiscard]] double find_modulus(const Point& point);
  [[nodiscard]] ShapeRoot find_root(const Point& point);

  const project::Stiffness& _stiffness;
  Grid<double> _moduli;
  Grid<ShapeRoot> _roots;
  Matrix _parameters;
};

/// For a formula that does not depend on the position.
/// @param name Such as "the thickness"
/// @param parameters Shape (parameters, samples)
/// @throws InputError unless it is positive for each sample
void require_positive(const project::Expression& formula, std::string name,
                      const Matrix& parameters);

} // namespace rbno::physics
