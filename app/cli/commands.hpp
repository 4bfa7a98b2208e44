#pragma once

#include "options.hpp"

#include <nlohmann/json_fwd.hpp>

namespace rbno::cli {

/// Does the command, and returns what --json prints.
/// @throws InputError, Cancelled
nlohmann::ordered_json execute(const Options& options);

} // namespace rbno::cli
