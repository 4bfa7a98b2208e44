// -div(p grad u) = f2 + div f1, with the residuals sigma - p grad u and div sigma + f2.

#include "rbno/physics/physics.hpp"

namespace rbno::physics {

Physics create(const project::Diffusion& settings, int dimension) {
  require_vector(settings.source_flux, dimension, "physics.source_flux");
  const fem::JetLayout jet{dimension, 1};

  Form loss{Matrix::Zero(dimension + 1, jet.size()), dimension, settings.weighting};
  for (int axis = 0; axis < dimension; ++axis) {
    loss.rows(axis, jet.flux(0, axis)) = 1;
    loss.rows(axis, jet.gradient(0, axis)) = -1;
  }
  loss.rows(dimension, jet.divergence(0)) = 1;

  return {
      .layout = jet,
      .loss = loss,
      .norm = {Matrix::Identity(jet.size(), jet.size())},
      .source = {settings.source},
      .source_flux = settings.source_flux,
      .free_motions = [](const Point&) -> Matrix { return Matrix::Ones(1, 1); },
      .how_to_hold = "Add a Dirichlet condition or convection on some of its boundary.",
  };
}

} // namespace rbno::physics
