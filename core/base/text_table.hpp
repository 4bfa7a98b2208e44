#pragma once

#include "rbno/base/arrays.hpp"

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rbno {

/// A finite number with a decimal point, whatever the locale.
std::optional<double> parse_number(std::string_view text);

struct TextTable {
  std::vector<std::string> header; ///< In lower case; empty if the file has none
  Matrix rows;
};

/// Reads a table of numbers as spreadsheets save it. Columns are parted by commas, or by
/// semicolons, tabs or spaces, and then decimals may have a comma. Empty lines and lines that
/// start with "# " are skipped. Of the text above the numbers, the last line is the header.
/// @param key Names the file's role in errors
/// @throws InputError
TextTable read_table(const std::filesystem::path& path, const std::string& key);

} // namespace rbno
