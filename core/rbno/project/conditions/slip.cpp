// A frictionless support, which is also a plane of symmetry.

#include "rbno/project/condition.hpp"

namespace rbno::project {
namespace {

const bool has_slip = ConditionTypes::add({
    .name = "slip",
    .title = "Slip or symmetry",
    .is_elastic = true,
    .keys = {},
    .type = BoundaryType::slip,
});

} // namespace
} // namespace rbno::project
