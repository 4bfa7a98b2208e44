#include "rbno/project/write.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>

namespace rbno::project {
namespace {

constexpr std::size_t line_length = 100;

/// Other keys follow these, in alphabetical order.
constexpr auto leading_keys = std::to_array<std::string_view>({"format",
                                                               "name",
                                                               "units",
                                                               "on",
                                                               "type",
                                                               "role",
                                                               "of",
                                                               "parameters",
                                                               "geometry",
                                                               "physics",
                                                               "materials",
                                                               "boundaries",
                                                               "field",
                                                               "scales",
                                                               "elements",
                                                               "samples",
                                                               "basis",
                                                               "network",
                                                               "training",
                                                               "quantities",
                                                               "studies",
                                                               "preset",
                                                               "path",
                                                               "corner",
                                                               "centre",
                                                               "size",
                                                               "radius",
                                                               "radii",
                                                               "where",
                                                               "group",
                                                               "youngs_modulus",
                                                               "conductivity",
                                                               "mean",
                                                               "order",
                                                               "snapshots",
                                                               "train",
                                                               "validation",
                                                               "test",
                                                               "correlation_length",
                                                               "standard_deviation",
                                                               "delta",
                                                               "gamma",
                                                               "steps"});

std::vector<std::string> ordered_keys(const nlohmann::json& object) {
  std::vector<std::string> keys;
  for (const auto& member : object.items())
    keys.push_back(member.key());
  std::ranges::stable_sort(
      keys, {}, [](const std::string& key) { return std::ranges::find(leading_keys, key); });
  return keys;
}

/// @param taken The columns before the value on its first line
std::string lay_out(const nlohmann::json& value, std::size_t indent, std::size_t taken) {
  if (!value.is_structured())
    return value.dump();
  std::vector<std::string> items;
  if (value.is_array()) {
    for (const nlohmann::json& item : value)
      items.push_back(lay_out(item, indent + 2, indent + 2));
  } else {
    for (const std::string& key : ordered_keys(value)) {
      const std::string label = nlohmann::json(key).dump() + ": ";
      items.push_back(label + lay_out(value[key], indent + 2, indent + 2 + label.size()));
    }
  }
  const std::string_view brackets = value.is_array() ? "[]" : "{}";
  std::string line = fmt::format("{}{}{}", brackets[0], fmt::join(items, ", "), brackets[1]);
  if (items.empty() || (taken + line.size() < line_length && std::ranges::count(line, '\n') == 0))
    return line;
  const std::string margin(indent, ' ');
  const std::string separator = fmt::format(",\n  {}", margin);
  return fmt::format("{0}\n  {1}{2}\n{1}{3}", brackets[0], margin, fmt::join(items, separator),
                     brackets[1]);
}

} // namespace

std::string to_text(const nlohmann::json& document) {
  return lay_out(document, 0, line_length) + '\n';
}

} // namespace rbno::project
