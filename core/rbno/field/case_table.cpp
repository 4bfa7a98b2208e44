#include "rbno/field/case_table.hpp"

#include "rbno/field/column_names.hpp"
#include "rbno/field/layouts.hpp"
#include "rbno/field/no_data.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rbno::field {
namespace {

void require_whole_cases(const CoefficientSet& read, const Target& target) {
  for (Index row = 0; row < read.cases.rows(); ++row) {
    // A parameter may well be -9999.
    const bool has_parameters =
        !target.parameters.empty() && target.regions.back() == target.parameters.back().name;
    const Index regions = read.cases.cols() - (has_parameters ? std::ssize(target.parameters) : 0);
    for (Index region = 0; region < regions; ++region) {
      if (const double value = read.cases(row, region); is_no_data(value))
        target.refuse(fmt::format("gives {:g} for '{}' in the case '{}', which means no data",
                                  value, target.regions[region], read.labels[row]),
                      "Give the missing value, or leave the case out.");
    }
  }
}

} // namespace

CoefficientSet read_named_cases(Sheet& sheet, const Target& target) {
  const std::vector<Index> columns = region_columns(sheet.names(), target.regions, true);
  CoefficientSet read{.cases = sheet.numbers(columns, Sheet::Gaps::refused),
                      .labels = sheet.labels(columns)};
  require_whole_cases(read, target);
  const std::vector<Index> exact = region_columns(sheet.names(), target.regions, false);
  for (std::size_t region = 0; region < columns.size(); ++region) {
    if (exact[region] >= 0)
      continue;
    const std::string column = sheet.describe_column(columns[region]);
    if (names_logarithm(sheet.names()[columns[region]]))
      target.refuse(fmt::format("has a logarithm in the column {}", column),
                    "Give the coefficient itself, under the region's name.");
    read.notes.push_back(
        fmt::format("The column {} was read as the region '{}'.", column, target.regions[region]));
  }

  std::vector<Index> used = columns;
  for (Index column = 0; column < std::ssize(sheet.columns()); ++column) {
    if (used.size() == columns.size() && std::ranges::count(columns, column) == 0 &&
        !sheet.columns()[column].is_empty()) {
      used.push_back(column);
      if (!names_label(sheet.names()[column]) && !sheet.columns()[column].is_text())
        read.notes.push_back(fmt::format("The column {} names no region, and labels the cases.",
                                         sheet.describe_column(column)));
    }
  }
  sheet.note_unused(used);
  sheet.note_units(columns);
  std::ranges::copy(sheet.notes, std::back_inserter(read.notes));
  return read;
}

CoefficientSet ordered_cases(Matrix rows, const Target& target) {
  CoefficientSet read{.cases = std::move(rows)};
  const Index count = read.cases.rows();
  for (Index row = 1; row <= count; ++row)
    read.labels.push_back(std::to_string(row));
  require_whole_cases(read, target);
  read.notes.push_back(
      fmt::format("Each row was read as a case, {} in all, with its columns in the order of "
                  "field.regions: {:.200}.",
                  count, fmt::format("{}", fmt::join(target.regions, ", "))));
  return read;
}

std::optional<CoefficientSet> parse_cases(std::string_view text, const Target& target) {
  // Without regions or digits no header has cases, and find_head() would refuse the text.
  if (target.regions.empty() || text.find_first_of("0123456789") == std::string_view::npos)
    return std::nullopt;
  TableHead head = find_head(text, target);
  if (head.naming != Naming::regions)
    return std::nullopt;
  Sheet sheet(std::move(head), target);
  return read_named_cases(sheet, target);
}

std::string without_unit(std::string_view name) {
  return folded_name(split_unit(name).name);
}

bool names_axis(std::string_view name, int axis) {
  return axis_name(name, axis) <= AxisName::phrase;
}

} // namespace rbno::field
