#pragma once

#include "rbno/physics/problem.hpp"

namespace rbno::analysis {

/// Functions of any space on a problem's mesh, one to a column. They must outlive this.
struct Functions {
  Functions(std::shared_ptr<const fem::Space> their_space, const Matrix& their_values)
      : space(std::move(their_space)), values(their_values) {}
  Functions(const physics::Problem& problem, const Matrix& their_values)
      : Functions(problem.loss().space, their_values) {}

  std::shared_ptr<const fem::Space> space;
  const Matrix& values;
};

/// A norm of the lifted variables, for functions of any order. It works on one thread.
class Norm {
public:
  /// The problem must outlive these. `h` is H(div) x H1, and `l2_h1` that less the divergence.
  static Norm h(const physics::Problem& problem, const field::Field& field);
  static Norm l2_h1(const physics::Problem& problem, const field::Field& field);
  static Norm l2(const physics::Problem& problem, const field::Field& field);

  [[nodiscard]] Vector squares(const Functions& functions) const;
  /// Of each pair of columns.
  [[nodiscard]] Vector squared_distances(const Functions& one, const Functions& other) const;
  /// The distances over the references' norms.
  [[nodiscard]] Vector relative_errors(const Functions& answers, const Functions& references) const;
  /// With each basis function of the problem's space; shape (dofs, n).
  [[nodiscard]] Matrix inner_products(const Functions& functions) const;

private:
  Norm(const physics::Problem& problem, const field::Field& field, physics::Form form);

  /// On a space, with a rule that also suits another.
  [[nodiscard]] physics::Integrand on(const std::shared_ptr<const fem::Space>& space,
                                      const fem::Space& other) const;

  const physics::Problem& _problem;
  physics::Form _form;
  Matrix _centre;
};

} // namespace rbno::analysis
