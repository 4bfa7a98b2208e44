#include "rbno/field/case_table.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rbno::field {
namespace {

/// In lower case, the accented letters of western Europe included.
std::string folded_name(std::string_view name) {
  std::string text = lower_case(name);
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (const auto byte = static_cast<unsigned char>(text[i]);
        text[i - 1] == '\xC3' && byte >= 0x80 && byte <= 0x9E && byte != 0x97)
      text[i] = static_cast<char>(byte + 0x20);
  }
  return text;
}

/// For each region its column in the line, or -1.
std::vector<Index> region_columns(const TextLine& line, const Target& target) {
  std::vector<Index> columns;
  for (const std::string& region : target.regions) {
    auto found = std::ranges::find(line.cells, region);
    if (found == line.cells.end())
      found = std::ranges::find(line.cells, folded_name(region), folded_name);
    if (found == line.cells.end())
      found = std::ranges::find(line.cells, folded_name(region), without_unit);
    columns.push_back(found == line.cells.end() ? -1 : line.blanks + (found - line.cells.begin()));
  }
  return columns;
}

bool has_axes(const TextLine& line) {
  const auto has = [&](int axis) {
    return std::ranges::any_of(line.cells,
                               [=](const auto& name) { return names_axis(name, axis); });
  };
  return has(0) && has(1);
}

/// Takes lines until one names every region, and then a case from each.
class CaseReader {
public:
  explicit CaseReader(const Target& target) : _target(target) {}

  void take(const TextLine& line) {
    if (!_columns.empty())
      add_case(line);
    else if (_may_come)
      look_for_header(line);
  }

  [[nodiscard]] std::optional<Coefficients> finish() {
    if (_columns.empty() && !_lacking.empty())
      _target.refuse(
          fmt::format("has no column for the region '{}'", _lacking),
          fmt::format("Name a column for each of: {}.", fmt::join(_target.regions, ", ")));
    if (_columns.empty())
      return std::nullopt;
    if (_labels.empty())
      _target.refuse("has no case beneath its header", "Add a row of values for each case.");
    return Coefficients{.cases =
                            Matrix::Map(_values.data(), std::ssize(_labels), std::ssize(_columns)),
                        .labels = _labels};
  }

private:
  void look_for_header(const TextLine& line) {
    const std::vector<Index> columns = region_columns(line, _target);
    const auto missing = std::ranges::find(columns, -1);
    const bool is_numbers = std::ranges::all_of(
        line.cells, [](const std::string& cell) { return parse_number(cell).has_value(); });
    // Regions may go by numbers, and then a header has nothing else.
    if (missing == columns.end() && !has_axes(line) &&
        (!is_numbers || line.cells.size() == columns.size())) {
      _columns = columns;
      _width = line.blanks + std::ssize(line.cells);
    } else if (!is_numbers && std::ranges::max(columns) >= 0 && line.cells.size() > 1 &&
               !has_axes(line)) {
      _lacking = _target.regions[missing - columns.begin()];
    }
    if (has_axes(line))
      _lacking.clear();
    _may_come = !is_numbers && !has_axes(line);
  }

  void add_case(TextLine line) {
    // One column has no separator to tell from a decimal comma.
    if (_width == 1 && line.cells.size() == 2)
      line.cells = {fmt::format("{},{}", line.cells[0], line.cells[1])};
    if (line.blanks + std::ssize(line.cells) > _width)
      _target.refuse(fmt::format("has more columns in line {} than in its header", line.number),
                     "With decimal commas, part the columns by semicolons.");
    for (const Index column : _columns)
      _values.push_back(number_in(line, column - line.blanks, _target.path, _target.key));
    std::string label = std::to_string(_labels.size() + 1);
    for (Index cell = std::ssize(line.cells) - 1; cell >= 0; --cell) {
      if (std::ranges::count(_columns, line.blanks + cell) == 0 && !line.cells[cell].empty())
        label = line.cells[cell];
    }
    _labels.push_back(std::move(label));
  }

  const Target& _target;
  bool _may_come = true; ///< The header
  std::string _lacking;  ///< From a line that names only some regions
  std::vector<Index> _columns;
  Index _width = 0;
  std::vector<double> _values;
  std::vector<std::string> _labels;
};

} // namespace

std::optional<Coefficients> parse_cases(std::string_view text, const Target& target) {
  if (target.regions.empty())
    return std::nullopt;
  CaseReader reader(target);
  for_each_line(text, [&](const TextLine& line) { reader.take(line); });
  return reader.finish();
}

std::string without_unit(std::string_view name) {
  name = name.substr(0, name.find_last_of("[("));
  return folded_name(name.substr(0, name.find_last_not_of(' ') + 1));
}

bool names_axis(std::string_view name, int axis) {
  return lower_case(name.substr(0, name.find_first_of(" _[("))) == std::string(1, "xyz"[axis]);
}

} // namespace rbno::field
