#pragma once

#include "rbno/fem/simplices.hpp"
#include "rbno/project/expression.hpp"

namespace rbno::physics {

/// A formula of the position and of parameters, as a combination of a few *shapes*:
///
///     f(x, mu) = sum over j of c_j(mu) f(x, mu_j).
///
/// The c_j make that hold at as many points, so they cost one evaluation of f each. Shapes and
/// points are chosen greedily, by the empirical interpolation method (Barrault, Maday, Nguyen and
/// Patera, 2004). That is exact for a sum of amplitudes times fixed shapes, such as q*sin(x) + b,
/// and approximate for a shape that moves. Threads may share it.
class LoadShapes {
public:
  /// @param domain Its mesh must outlive this
  LoadShapes(project::Expression formula, fem::Simplices domain,
             const project::Parameters& parameters);

  [[nodiscard]] const project::Expression& formula() const { return _formula; }
  /// They have no parameters.
  [[nodiscard]] const std::vector<project::Expression>& shapes() const { return _shapes; }

  /// From the shape (parameters, n) to (shapes, n).
  [[nodiscard]] Matrix coefficients(const MatrixView& parameters) const;

  /// The largest difference between the formula and its combination, over its largest value.
  [[nodiscard]] double misfit(const Vector& parameters) const;
  /// The largest that was found within the parameters' ranges.
  [[nodiscard]] double usual_misfit() const { return _usual_misfit; }

private:
  /// Some points of the domain, with the further variables there.
  struct Probes {
    void append(const Probes& other);
    [[nodiscard]] Vector values(const project::Expression& formula,
                                const std::vector<std::string>& names) const;

    Points points;
    Matrix variables;
  };

  [[nodiscard]] Probes even_probes() const;
  /// Wherever the formula has detail that those could miss.
  [[nodiscard]] Probes fine_probes(const Vector& parameters) const;
  /// @param candidates The mu to choose from, one to a row
  /// @return Whether a few shapes hold all candidates exactly
  bool choose(const Matrix& candidates);

  project::Expression _formula;
  fem::Simplices _domain;
  Probes _probes;
  std::vector<project::Expression> _shapes;
  Matrix _at_probes; ///< Shape (probes, shapes)
  Probes _nodes;     ///< Where the combination is exact
  Matrix _from_nodes;
  double _usual_misfit = HUGE_VAL;
};

} // namespace rbno::physics
