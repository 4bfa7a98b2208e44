#pragma once

#include <filesystem>
#include <string>

namespace rbno::cli {

/// @param format Such as "vtu", which is also the name of the option
/// @throws InputError if the file cannot be written, or is of another kind
void require_writable(const std::filesystem::path& file, const std::string& format);

} // namespace rbno::cli
