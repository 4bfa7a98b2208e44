#pragma once

#include "rbno/project/setting.hpp"

namespace rbno::project {

/// From the top level of a project file; none if it has no `parameters`. Setting::with() lets the
/// sections `physics`, `materials` and `boundaries` use them.
Parameters read_parameters(const Setting& root);

} // namespace rbno::project
