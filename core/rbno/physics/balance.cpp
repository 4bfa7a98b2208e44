#include "rbno/physics/balance.hpp"

namespace rbno::physics {

Form potential_energy(const Physics& physics) {
  Form form{physics.loss.rows.topRows(physics.loss.weighted), physics.loss.weighted,
            project::Weighting::energy};
  form.kind = Form::Kind::potential_energy;
  form.rows.leftCols(physics.layout.size() / 2).setZero();
  return form;
}

Physics balance(Physics physics, PartConstants constants, int order) {
  const Index weighted = physics.loss.weighted;
  const Index components = physics.layout.components;
  const Index half = physics.layout.size() / 2;
  const Index moments = order > 0 ? physics.skew.rows() : 0;

  // The constitutive rows stay, the balance rows get their weight, and the skew rows are new.
  Matrix rows = Matrix::Zero(weighted + components + moments, 2 * half);
  rows.topRows(weighted + components) = physics.loss.rows.topRows(weighted + components);
  rows.middleRows(weighted, components) *= std::sqrt(balance_factor * constants.friedrichs);
  if (moments > 0)
    rows.bottomLeftCorner(moments, half) =
        std::sqrt(balance_factor * constants.korn) * physics.skew;

  // The energy norm squares the flux half and the potential half of each constitutive row apart.
  Matrix norm = Matrix::Zero(2 * weighted, 2 * half);
  norm.topLeftCorner(weighted, half) = rows.topLeftCorner(weighted, half);
  norm.bottomRightCorner(weighted, half) = rows.topRightCorner(weighted, half);

  physics.loss = {rows, weighted, project::Weighting::energy, moments, std::max(order - 1, 0)};
  physics.norm = {norm, 2 * weighted, project::Weighting::energy};
  physics.loss.kind = Form::Kind::loss;
  physics.norm.kind = Form::Kind::energy_norm;
  physics.is_balanced = true;
  return physics;
}

} // namespace rbno::physics
