#include "rbno/project/condition.hpp"

namespace rbno::project {

Boundary stated(Boundary boundary, int components) {
  if (boundary.kind == nullptr)
    return boundary;
  boundary.value.assign(components, Expression());
  if (boundary.kind->state != nullptr)
    boundary.kind->state(boundary.settings, boundary);
  return boundary;
}

} // namespace rbno::project
