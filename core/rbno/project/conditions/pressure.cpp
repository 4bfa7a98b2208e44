// A pressure p pushes on the boundary with the traction -p n.

#include "rbno/project/condition.hpp"

namespace rbno::project {
namespace {

void state_pressure(const Values& settings, Boundary& boundary) {
  const std::vector<std::string> normal{"nx", "ny", "nz"};
  for (std::size_t axis = 0; axis < boundary.value.size(); ++axis)
    boundary.value[axis] = settings.at("value")[0] * Expression('-' + normal[axis], {}, normal);
}

const bool has_pressure = ConditionTypes::add({
    .name = "pressure",
    .title = "Pressure",
    .is_elastic = true,
    .keys = {{"value", "Pressure", {"Pa", "MPa"}}},
    .type = BoundaryType::neumann,
    .state = state_pressure,
});

} // namespace
} // namespace rbno::project
