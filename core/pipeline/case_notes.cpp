#include "rbno/pipeline/case.hpp"

namespace rbno::pipeline {

std::vector<std::string> Case::notes() const {
  if (keeps_stored_loss())
    return {"This run was made with the paper's loss, and goes on with it. That loss is far too "
            "stiff for slender parts and soft layers. To retrain with the balanced loss, set "
            "physics.loss to balanced and run again."};
  const auto* elasticity = std::get_if<project::Elasticity>(&_project.physics);
  if (problem().is_balanced() && elasticity != nullptr && elasticity->symmetry_weight > 0)
    return {"physics.symmetry_weight has no effect: the balanced loss finds its own weights."};
  return {};
}

} // namespace rbno::pipeline
