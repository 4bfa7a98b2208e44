#pragma once

#include "rbno/fem/quadrature.hpp"
#include "rbno/field/field.hpp"
#include "rbno/physics/physics.hpp"
#include "rbno/physics/stiffness_evaluator.hpp"

#include <memory>

namespace rbno::physics {

/// What lifts and sources add to the terms of a form. All empty for a norm.
struct FormData {
  /// Their share of CellTerms::flux and CellTerms::potential; each of shape (cells, terms).
  Matrix flux;
  Matrix potential;
  /// Shape (cells, 2): the integral of the squares of what the polynomials of a cell miss of the
  /// sources, in the weighted terms (for a = 1) and in the others.
  Matrix remainders;
  /// For each cell, the energy (for b = 1) of what the polynomials miss of the Dirichlet values. It
  /// may be empty.
  Vector potential_remainders;
};

class Materials;

/// What the sources of one load add to the jet, on each cell or facet of an integral.
struct SourceValues {
  std::vector<int> entries; ///< Of the jet; the others get nothing
  Matrix values;            ///< At the rule's points; shape (entities, entries * points)
  /// The two columns of FormData::remainders, and the potential's; shape (entities, 3), or empty.
  Matrix remainders;
};

/// The lifts and sources of some loads of unit amplitude. Where an integrand has them, each of its
/// functions has the loads' amplitudes after its dofs, and the terms are linear in the two
/// together.
struct LoadColumns {
  std::shared_ptr<const SparseMatrix> lifts; ///< Shape (dofs, loads)
  std::vector<SourceValues> sources;         ///< One for each load
};

/// The domain of an integral over some of the boundary.
struct FacetSet {
  std::vector<Index> indices; ///< Into Mesh::facets
  Matrix rows;                ///< The form's rows on each; shape (facets, rows * jet)
  int degree = 0;             ///< Of the rule
  /// The index in Materials::stiffnesses() of what stands for p here; -1 if no row is weighted.
  std::int32_t stiffness = -1;
};

/// All that is needed to integrate a form, be it a loss or a norm, over the mesh: an integral over
/// the cells, and perhaps more over facets. The cells or the facets of one are its *entities*.
struct Integrand {
  std::shared_ptr<const fem::Space> space;
  Form form;
  fem::Quadrature rule;
  field::Location location; ///< Whether the coefficient is given on cells or on vertices
  double coefficient_scale; ///< The coefficient is divided by this to make it dimensionless
  FormData data;
  /// What multiplies the field in the weighted rows, which then come in groups that are each a
  /// flux or a gradient. May be null.
  std::shared_ptr<const Materials> materials;
  std::shared_ptr<const LoadColumns> loads; ///< May be null
  std::shared_ptr<const FacetSet> facets;   ///< Null for the integral over the cells
  std::vector<Integrand> boundary;          ///< The integrals over facets

  [[nodiscard]] Index entities() const {
    return facets ? std::ssize(facets->indices) : space->mesh().cell_count();
  }
  [[nodiscard]] Index cell_of(Index entity) const {
    return facets ? space->mesh().facets[facets->indices[entity]].cell : entity;
  }
  /// This one, and then those of `boundary`.
  [[nodiscard]] std::vector<const Integrand*> integrals() const;
  /// Whether it is one integral whose only weight is the field, and has no loads as columns.
  [[nodiscard]] bool is_simple() const { return !materials && !loads && boundary.empty(); }
};

/// The terms of one integral on one cell, or facet, at a time: scratch space for one thread.
///
/// A *term* is one row of the form at one point of the rule, times the root of that point's
/// weight; the point varies fastest. The integral over the cell is the sum of the squares of
/// a * flux + b * potential, where a and b are 1 past the first weighted_terms().
///
/// Functions come as the columns of a (dofs, n) matrix. Coefficients are whole samples in the
/// user's units, and come as n columns or as a single one for all.
class CellTerms {
public:
  explicit CellTerms(const Integrand& integrand);

  [[nodiscard]] Index points() const { return _integrand.rule.size(); }
  [[nodiscard]] Index weighted_terms() const { return _integrand.form.weighted * points(); }

  /// Moves to an entity. The other methods work there.
  void tabulate(Index entity);

  /// The rule's points there, in the user's units. It needs Integrand::materials.
  [[nodiscard]] Points places() const;

  /// Sets `flux` and `potential` to the terms of some functions.
  void evaluate(const MatrixView& functions);
  /// Adds the lifts and sources to each column.
  void add_data();
  /// Appends the lifts and sources as a column of their own.
  void append_data();
  /// Multiplies `flux` by a and `potential` by b.
  void weigh(const MatrixView& coefficients);
  /// Adds the integral over the cell to `sums`, for each column. This is add_data(), weigh() and
  /// the sum of squares with the remainder in one pass, and leaves the terms as they are.
  void add_integrals(const MatrixView& coefficients, double* sums);
  /// What the terms leave out of the integral, for the columns last weighed.
  [[nodiscard]] Eigen::RowVectorXd remainder() const;

  /// The three columns of SourceValues::remainders, for the functions last evaluated; shape (3, n).
  /// Those of several loads are bounded by the triangle inequality.
  [[nodiscard]] Matrix missed() const;

  /// The material for the columns last weighed; null if the field alone weighs them.
  [[nodiscard]] const StiffnessEvaluator* stiffness() const;
  /// b for those columns; shape (points, n).
  [[nodiscard]] const Matrix& potential_factors() const { return _b; }

  /// Adds half the gradient of the integral at the weighed terms to the cell's rows of `result`.
  /// Overwrites the terms.
  void add_gradient(Matrix& result);

  /// Sets the lower triangle of the G for which the integral is [x; 1]' G [x; 1] plus the
  /// remainder, x being the cell's dofs.
  /// @param relief A factor on the squares of the terms without a and b. Below 1 it lightens the
  /// heavy terms of the balanced loss
  void quadratic_form(const MatrixView& coefficient, Matrix& form, double relief = 1);

  /// What each dof of the cell gives each term, before a and b; shape (terms, dofs).
  [[nodiscard]] const Matrix& table() const { return _table; }
  /// Takes the coefficient from a cell's sites to its points, and divides it by its scale.
  [[nodiscard]] const Matrix& interpolation() const { return _interpolation; }

  Matrix flux;      ///< Shape (terms, n)
  Matrix potential; ///< Shape (terms, n)

private:
  void set_factors(const MatrixView& coefficients, Index columns);
  void interpolate_field(const MatrixView& coefficients, Index columns);
  void apply_material(const MatrixView& coefficients);
  /// @param is_transposed Whether to apply the transposes of the material's matrices
  void apply_factors(bool is_transposed = false);
  void apply_shape(Matrix& terms, Matrix ShapeRoot::*root, bool is_transposed);
  [[nodiscard]] bool has_shape() const;
  void add_remainder(double* sums) const;
  /// Calls `visit(load, terms, term, value)` for what each load's sources add to `flux` or
  /// `potential` at unit amplitude.
  template <typename Visit>
  void for_each_source(const Visit& visit);

  const Integrand& _integrand;
  /// One for the cells, or one for each side of a cell. Their jets are multiplied by the root of
  /// their point's weight.
  std::vector<fem::ReferenceTable> _references;
  std::vector<Points> _rule_points;
  fem::ReferenceTable _projected; ///< Those jets after the projection for the form's moments
  Matrix _interpolation;
  Index _flux_dofs;
  Index _entity = -1;
  Index _cell = -1;
  Index _side = 0;
  Matrix _rows; ///< The form's rows, times the root of |det J|
  Matrix _table;
  Matrix _moments; ///< The table's rows for the form's moments
  Matrix _local;
  Matrix _corners; ///< The coefficients at the cell's sites
  Matrix _a;       ///< a(p), and below b(p); shape (points, n)
  Matrix _b;
  Matrix _amplitudes;                           ///< Shape (loads, n)
  std::vector<StiffnessEvaluator> _stiffnesses; ///< As Materials::stiffnesses()
  std::int32_t _stiffness = -1;                 ///< The entity's
  Matrix _mixed;
};

} // namespace rbno::physics
