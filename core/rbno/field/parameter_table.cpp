#include "rbno/field/parameter_table.hpp"

#include "rbno/base/error.hpp"
#include "rbno/field/column_names.hpp"
#include "rbno/field/layouts.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rbno::field {
namespace {

/// The first line that names a parameter, or nearly; empty if there is none, or if the table is of
/// points.
Cells find_parameter_header(std::string_view text, const std::vector<std::string>& parameters) {
  constexpr int most_lines = 100;
  const auto is_misspelt = [](const std::string& cell, const std::string& name) {
    return name.size() > 3 && cell.size() < 100 && resembles(split_unit(cell).name, name);
  };
  LineReader reader(text, find_separator(text));
  TableLine line;
  for (int i = 0; i < most_lines && reader.next(line) && !names_axes(line.cells); ++i) {
    if (std::ranges::max(region_columns(line.cells, parameters, false)) >= 0 ||
        std::ranges::find_first_of(line.cells, parameters, is_misspelt) != line.cells.end())
      return line.cells;
  }
  return {};
}

/// A parameter whose column is misnamed would silently stay at its centre.
void refuse_near_names(const Cells& header, const std::vector<std::string>& parameters,
                       const Target& target) {
  const std::vector<Index> columns = region_columns(header, parameters, false);
  const std::vector<Index> regions = region_columns(header, target.regions, false);
  const std::vector<Index> loose = region_columns(header, parameters, true);
  for (Index column = 0; column < std::ssize(header); ++column) {
    if (std::ranges::count(columns, column) + std::ranges::count(regions, column) > 0 ||
        names_label(header[column]))
      continue;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (columns[i] < 0 &&
          (loose[i] == column || resembles(split_unit(header[column]).name, parameters[i])))
        target.refuse(fmt::format("has the column '{:.80}', and none for the parameter '{}'",
                                  header[column], parameters[i]),
                      "Give it the parameter's own name, or one that is less like it.");
    }
  }
}

} // namespace

std::optional<CoefficientSet> parse_parameter_cases(std::string_view text, const Target& target) {
  std::vector<std::string> names;
  std::ranges::transform(target.parameters, std::back_inserter(names), &project::Parameter::name);
  const Cells header = names.empty() ? Cells() : find_parameter_header(text, names);
  if (header.empty())
    return std::nullopt;
  refuse_near_names(header, names, target);

  // The parameters that it has are read as further regions.
  Target own = target;
  own.parameters.clear();
  if (!own.regions.empty() && std::ranges::max(region_columns(header, own.regions, true)) < 0)
    own.regions.clear();
  const Index regions = std::ssize(own.regions);
  std::vector<Index> given;
  for (Index i = 0; const Index column : region_columns(header, names, false)) {
    if (column >= 0)
      own.regions.push_back(
          own.parameters.emplace_back(target.parameters[given.emplace_back(i)]).name);
    ++i;
  }
  if (given.empty())
    return std::nullopt;
  Sheet sheet(find_head(text, own), own);
  if (sheet.naming() != Naming::regions)
    return std::nullopt;
  CoefficientSet read = read_named_cases(sheet, own);
  read.parameters = project::centre_of(target.parameters).transpose().replicate(read.count(), 1);
  read.parameters(Eigen::all, given) = read.cases.rightCols(std::ssize(given));
  read.cases = read.cases.leftCols(regions).eval();
  if (!read.parameters.allFinite())
    target.refuse("has a parameter that is not a finite number", "Give one in every row.");
  return read;
}

} // namespace rbno::field
