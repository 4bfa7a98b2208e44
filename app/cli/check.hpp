#pragma once

#include "rbno/pipeline/case.hpp"

#include <nlohmann/json_fwd.hpp>

namespace rbno::cli {

/// The mesh, the size and position of each of its groups, and the cost of a run.
nlohmann::ordered_json check(const pipeline::Case& subject);

} // namespace rbno::cli
