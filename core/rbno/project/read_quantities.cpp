#include "rbno/project/read_quantities.hpp"

#include "rbno/project/read_problem.hpp"

#include <algorithm>

namespace rbno::project {
namespace {

std::vector<double> read_numbers(const std::vector<Setting>& items) {
  std::vector<double> numbers;
  std::ranges::transform(items, std::back_inserter(numbers), &Setting::number);
  return numbers;
}

void read_place(const Setting& entry, Quantity& quantity) {
  if (quantity.type == QuantityType::point) {
    entry.allow({"name", "type", "of", "at", "thresholds"});
    quantity.at = read_numbers(entry["at"].list());
  } else if (quantity.type == QuantityType::flux) {
    entry.allow({"name", "type", "on", "thresholds"});
    std::ranges::transform(one_or_more(entry["on"]), std::back_inserter(quantity.on),
                           &Setting::name);
  } else {
    entry.allow({"name", "type", "of", "where", "group", "on", "thresholds"});
    const auto where = entry.find("where");
    const auto group = entry.find("group");
    if (where && group)
      entry.refuse("both \"where\" and \"group\" are given",
                   "Keep one of them, or neither for the whole part.");
    if (const auto on = entry.find("on")) {
      if (where || group)
        entry.refuse("both boundaries and cells are given",
                     "Keep either \"on\", or \"where\" or \"group\".");
      std::ranges::transform(one_or_more(*on), std::back_inserter(quantity.on), &Setting::name);
    }
    if (where)
      quantity.cells = where->expression();
    else if (group)
      quantity.cells = group->name();
  }
}

} // namespace

std::vector<Quantity> read_quantities(const Setting& section) {
  std::vector<Quantity> quantities;
  for (const Setting& entry : section.list()) {
    Quantity quantity{.type = entry["type"].choice<QuantityType>({{"point", QuantityType::point},
                                                                  {"mean", QuantityType::mean},
                                                                  {"max", QuantityType::max},
                                                                  {"min", QuantityType::min},
                                                                  {"flux", QuantityType::flux}})};
    read_place(entry, quantity);
    quantity.name = read_unique_name(entry["name"], quantities);
    if (const auto of = entry.find("of"))
      quantity.of = of->text();
    if (const auto thresholds = entry.find("thresholds"))
      quantity.thresholds =
          read_numbers(thresholds->is_list() ? thresholds->list() : std::vector{*thresholds});
    quantities.push_back(std::move(quantity));
  }
  return quantities;
}

} // namespace rbno::project
