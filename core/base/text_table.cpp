#include "rbno/base/text_table.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/text_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <sstream>

namespace rbno {
namespace {

std::string_view trimmed(std::string_view text, std::string_view padding = " \t\"") {
  text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
  return text.substr(0, text.find_last_not_of(padding) + 1);
}

/// The cells of a line, without empty ones at either end.
std::vector<std::string> split(std::string_view line) {
  line = trimmed(line, " \t,;");
  constexpr std::string_view separators = ";\t, ";
  const auto* const separator = std::ranges::find_if(
      separators, [&](char c) { return line.find(c) != std::string_view::npos; });
  std::vector<std::string> cells(line.empty() ? 0 : 1);
  bool quoted = false;
  for (const char c : line) {
    quoted = quoted != (c == '"');
    if (quoted || separator == separators.end() || c != *separator)
      cells.back() += c;
    else if (c != ' ' || !cells.back().empty())
      cells.emplace_back();
  }
  for (std::string& cell : cells)
    cell = std::string(trimmed(cell));
  return cells;
}

std::optional<double> parse_cell(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  return parse_number(cell);
}

/// A title may hold a year, but a row of data with one bad cell must not pass for a title.
bool is_text(const std::vector<std::string>& cells) {
  const auto is_number = [](const std::string& cell) { return parse_cell(cell).has_value(); };
  return !is_number(cells[0]) && 2 * std::ranges::count_if(cells, is_number) <= std::ssize(cells);
}

} // namespace

std::optional<double> parse_number(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+'))
    text.remove_prefix(1);
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value))
    return std::nullopt;
  return value;
}

TextTable read_table(const std::filesystem::path& path, const std::string& key) {
  std::string text = read_text(path, key);
  if (text.find('\n') == std::string::npos)
    std::ranges::replace(text, '\r', '\n');
  std::erase(text, '\r');

  TextTable table;
  std::vector<double> numbers;
  Index columns = 0;
  std::istringstream lines(text);
  Index line_number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++line_number;
    const std::vector<std::string> cells = split(line);
    if (cells.empty() || cells[0] == "#" || cells[0].starts_with("# "))
      continue;
    if (numbers.empty() && is_text(cells)) {
      table.header = cells;
      continue;
    }
    const std::string place = fmt::format("line {} of '{}'", line_number, path.string());
    for (const std::string& cell : cells) {
      const std::optional<double> number = parse_cell(cell);
      if (!number)
        throw InputError(key, fmt::format("{} has '{}' where a number belongs", place, cell),
                         "Give a plain number, or start the line with \"# \" to skip it.");
      numbers.push_back(*number);
    }
    if (columns != 0 && std::ssize(cells) != columns)
      throw InputError(key, fmt::format("{} has {} columns, not {}", place, cells.size(), columns),
                       "Give every line the same columns.");
    columns = std::ssize(cells);
  }
  if (columns == 0)
    throw InputError(key, fmt::format("'{}' has no numbers", path.string()), "Give a CSV table.");
  table.rows = Matrix::Map(numbers.data(), std::ssize(numbers) / columns, columns);
  for (std::string& name : table.header)
    std::ranges::transform(name, name.begin(), [](unsigned char c) { return std::tolower(c); });
  return table;
}

} // namespace rbno
