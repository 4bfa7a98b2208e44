#include "rbno/base/text_table.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/text_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace rbno {
namespace {

std::string_view trimmed(std::string_view text, std::string_view padding = " \t\"") {
  text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
  return text.substr(0, text.find_last_not_of(padding) + 1);
}

/// @param[in,out] usual A semicolon or tab that parted an earlier line, or else zero
TextLine split(std::string_view whole, Index number, char& usual) {
  const std::string_view line = trimmed(whole, " \t\r,;");
  constexpr std::string_view separators = ";\t, ";
  // A quoted name may hold any of them.
  std::string bare;
  for (bool quoted = false; const char c : line) {
    quoted = quoted != (c == '"');
    bare += quoted ? '"' : c;
  }
  const auto* const separator = std::ranges::find_if(separators, [&](char c) {
    // The comma of "1,5;" is a decimal one.
    return bare.find(c) != std::string_view::npos ||
           (c == usual && std::ranges::count(bare, ',') == 1 &&
            whole.find(c) != std::string_view::npos);
  });
  if (separator < separators.begin() + separators.find(','))
    usual = *separator;
  std::vector<std::string> cells(line.empty() ? 0 : 1);
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (separator == separators.end() || bare[i] != *separator)
      cells.back() += line[i];
    else if (line[i] != ' ' || !cells.back().empty())
      cells.emplace_back();
  }
  for (std::string& cell : cells)
    cell = std::string(trimmed(cell));
  const bool is_marked = separator != separators.end() && *separator != ' ';
  return {number, is_marked ? std::count(whole.data(), line.data(), *separator) : 0, cells};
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

void for_each_line(std::string_view text, const std::function<void(const TextLine&)>& visit) {
  const char end = text.find('\n') == std::string_view::npos ? '\r' : '\n';
  char usual = 0;
  for (Index number = 1; !text.empty(); ++number) {
    const std::size_t length = std::min(text.find(end), text.size());
    const TextLine line = split(text.substr(0, length), number, usual);
    if (!line.cells.empty() && line.cells[0] != "#" && !line.cells[0].starts_with("# "))
      visit(line);
    text.remove_prefix(std::min(length + 1, text.size()));
  }
}

double number_in(const TextLine& line, Index cell, const std::filesystem::path& path,
                 const std::string& key) {
  const std::string text = cell >= 0 && cell < std::ssize(line.cells) ? line.cells[cell] : "";
  if (const std::optional<double> number = parse_cell(text))
    return *number;
  throw InputError(key,
                   fmt::format("line {} of '{}' has '{:.80}' where a number belongs", line.number,
                               path.string(), text),
                   "Give a plain number, or start the line with \"# \" to skip it.");
}

TextTable parse_table(std::string_view text, const std::filesystem::path& path,
                      const std::string& key) {
  TextTable table;
  std::vector<double> numbers;
  Index columns = 0;
  for_each_line(text, [&](const TextLine& line) {
    const Index count = std::ssize(line.cells);
    if (numbers.empty() && is_text(line.cells)) {
      table.header = line.cells;
      return;
    }
    for (Index cell = 0; cell < count; ++cell)
      numbers.push_back(number_in(line, cell, path, key));
    if (columns != 0 && count != columns)
      throw InputError(key,
                       fmt::format("line {} of '{}' has {} columns, not {}", line.number,
                                   path.string(), count, columns),
                       "Give every line the same columns.");
    columns = count;
  });
  if (columns == 0)
    throw InputError(key, fmt::format("'{}' has no numbers", path.string()), "Give a CSV table.");
  table.rows = Matrix::Map(numbers.data(), std::ssize(numbers) / columns, columns);
  std::ranges::transform(table.header, table.header.begin(), lower_case);
  return table;
}

TextTable read_table(const std::filesystem::path& path, const std::string& key) {
  return parse_table(read_text(path, key), path, key);
}

} // namespace rbno
