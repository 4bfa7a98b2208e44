#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace rbno::store {

/// A 64-bit XXH3 hash of the parts, as 16 hexadecimal digits. The same on every machine.
std::string hash(std::initializer_list<std::string_view> parts);

} // namespace rbno::store
