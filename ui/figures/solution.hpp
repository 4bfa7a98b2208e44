#pragma once

#include "ui/figures/part.hpp"
#include "ui/scene/cut.hpp"

#include "rbno/physics/output.hpp"

namespace rbno::ui {

/// A scalar to look at: one column of a point field of physics::make_fields(), or its magnitude.
struct Scalar {
  QString name;
  std::string field;
  std::optional<Index> column;
  std::string observable; ///< The engine's name for it

  [[nodiscard]] bool is_principal() const { return field.starts_with("principal"); }
};

/// The most telling first.
std::vector<Scalar> scalars_of(bool is_elastic, int dimension);

QStringList names_of(std::span<const Scalar> scalars);

/// For its values from `low` to `high`.
ColourScale scale_for(const Scalar& scalar, double low, double high);

/// How to show a solution.
struct Display {
  Scalar scalar;
  bool has_arrows = false;
  bool has_contours = false;
  bool is_deformed = false;
};

/// One function of a problem's space, in the user's units, on what can be seen of the part.
class Solution {
public:
  /// @param problem The model's own or its reference
  /// @param degree Solutions of one degree have surfaces with the same points
  Solution(std::shared_ptr<const OpenProject> opened, const physics::Problem& problem,
           const Vector& coefficient, Vector dofs, int degree);

  [[nodiscard]] const Vector& dofs() const { return _dofs; }
  [[nodiscard]] const store::FieldSet& fields() const { return _fields; }
  [[nodiscard]] const std::shared_ptr<const Surface>& surface() const { return _surface; }
  /// The scalar's name, with its unit.
  [[nodiscard]] QString label(const Scalar& scalar) const;
  /// One row for each point of the surface.
  [[nodiscard]] Matrix on_surface(const std::string& field) const;
  [[nodiscard]] Vector values(const Scalar& scalar) const;
  /// From the finite element function itself.
  [[nodiscard]] double value_at(const Scalar& scalar, const Hit& hit) const;
  [[nodiscard]] physics::PointValue value_at(const mesh::CellPoint& point) const {
    return physics::value_at(*_problem, _dofs, point);
  }

  /// From now on the surface is what the cut leaves of a solid, unless that is nothing.
  void apply(const Cut& cut);
  /// Takes the lifts out of the linear fields, which leaves a basis function as it is.
  void remove_lifts(const Solution& lifts);

  /// The factor that makes the largest displacement plain to see.
  [[nodiscard]] double exaggeration() const;
  /// Arrows along the flow, which is −σ, or in elasticity along the displacement.
  /// @param shown The surface, or a deformed copy
  [[nodiscard]] Overlay arrows(const Surface& shown) const;

private:
  std::shared_ptr<const OpenProject> _opened;
  const physics::Problem* _problem;
  Vector _sample;
  Vector _dofs;
  store::FieldSet _fields;
  std::shared_ptr<const Surface> _surface;
};

/// The degree at which the model's solutions look smooth.
int display_degree(const OpenProject& opened, int order);

/// The material, the solution and its flux for one test sample, by finite elements. The legend has
/// its parameters and its quantities.
Figure solved_figure(const std::shared_ptr<const OpenProject>& opened, Index sample);
/// The extensions of the boundary data into the part.
Figure lifts_figure(const std::shared_ptr<const OpenProject>& opened);
/// The two parts of one basis function, numbered from 0.
Figure basis_figure(const Results& results, Index function);

} // namespace rbno::ui
