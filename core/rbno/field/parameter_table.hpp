#pragma once

#include "rbno/field/measured.hpp"

namespace rbno::field {

/// A table of cases whose header names some of the parameters, and either all regions of the field
/// or none. What it leaves out stays at its centre.
/// @return Nothing if no header names a parameter
/// @throws InputError
std::optional<CoefficientSet> parse_parameter_cases(std::string_view text, const Target& target);

} // namespace rbno::field
