#pragma once

#include <filesystem>
#include <string>

namespace rbno {

/// The text of a user's file as UTF-8. Reads UTF-8 with or without a byte-order mark, UTF-16 and
/// UTF-32, and Windows-1252 where the bytes are not valid UTF-8.
/// @param key Names the file's role in errors
/// @throws InputError if the file cannot be read
std::string read_text(const std::filesystem::path& path, const std::string& key);

} // namespace rbno
