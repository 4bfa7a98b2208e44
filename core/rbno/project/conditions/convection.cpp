// Newton's law of cooling: the heat that enters is h (ambient - u).

#include "rbno/project/condition.hpp"

namespace rbno::project {
namespace {

void state_convection(const Values& settings, Boundary& boundary) {
  boundary.coefficient = settings.at("coefficient")[0];
  boundary.value = {settings.at("ambient")[0]};
}

const bool has_convection = ConditionTypes::add({
    .name = "convection",
    .title = "Convection",
    .is_elastic = false,
    .keys = {{"coefficient", "Film coefficient", {"W/(m² K)", "W/(mm² K)"}, Key::Role::material},
             {"ambient", "Ambient temperature", {"K", "K"}}},
    .type = BoundaryType::robin,
    .state = state_convection,
});

} // namespace
} // namespace rbno::project
