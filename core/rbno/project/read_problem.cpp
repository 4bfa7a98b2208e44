#include "rbno/project/read_problem.hpp"

#include "rbno/project/condition.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rbno::project {
namespace {

template <std::size_t Dimension>
Geometry read_grid(const Setting& section, const std::filesystem::path& /*folder*/) {
  section.allow({"type", "size", "cells"});
  GridGeometry grid;
  for (const Setting& length : section["size"].list(Dimension))
    grid.size.push_back(length.positive());
  Index total = 1;
  for (const Setting& count : section["cells"].list(Dimension)) {
    total *= grid.cells.emplace_back(count.integer(1, most_cells));
    if (total > most_cells)
      section["cells"].refuse(fmt::format("the grid has over {} cells", most_cells),
                              "Use fewer cells and a higher element order.");
  }
  return grid;
}

Geometry read_file_geometry(const Setting& section, const std::filesystem::path& folder) {
  section.allow({"type", "path", "mesh_size", "time_limit"});
  return FileGeometry{folder / section["path"].text(), read_positive(section, "mesh_size"),
                      read_positive(section, "time_limit")};
}

void read_boundary_values(const Setting& entry, bool is_neumann, Boundary& boundary) {
  std::vector<std::string> keys{"name", "on", "type", "value"};
  std::vector<std::string> normal;
  if (is_neumann) {
    boundary.type = BoundaryType::neumann;
    keys.emplace_back("total");
    normal = {"nx", "ny", "nz"};
  }
  entry.allow(keys);
  if (const auto total = entry.find("total"))
    boundary.is_total = total->flag();
  for (const Setting& value : one_or_more(entry["value"])) {
    if (value.is_null())
      boundary.value.emplace_back();
    else
      boundary.value.emplace_back(boundary.is_total ? read_total(value) : value.expression(normal));
  }
}

Region read_region(const Setting& entry, const std::vector<Region>& earlier) {
  entry.allow({"name", "where", "group", "distribution", "range"});
  const auto where = entry.find("where");
  const auto group = entry.find("group");
  if (where.has_value() == group.has_value())
    entry.refuse("a region needs exactly one of \"where\" and \"group\"",
                 "Give a test such as \"x < 0.5\" or the name of a group of cells.");
  Region region{.name = group ? group->name() : fmt::format("region{}", earlier.size() + 1)};
  if (const auto name = entry.find("name"))
    region.name = read_unique_name(*name, earlier);
  if (where)
    region.cells = where->expression();
  else
    region.cells = group->name();
  if (const auto distribution = entry.find("distribution"))
    region.distribution = distribution->choice<Distribution>(
        {{"log_uniform", Distribution::log_uniform}, {"uniform", Distribution::uniform}});
  const std::vector<Setting> range = entry["range"].list(2);
  region.low = range[0].positive();
  region.high = range[1].positive();
  if (region.low > region.high)
    entry["range"].refuse("the range runs backwards", "Put the lower value first.");
  return region;
}

Field read_piecewise(const Setting& section) {
  section.allow({"type", "background", "regions"});
  PiecewiseField field{.background = Expression(1.0, "field.background")};
  if (const auto background = section.find("background"))
    field.background = background->expression();
  if (const auto regions = section.find("regions")) {
    for (const Setting& entry : regions->list())
      field.regions.push_back(read_region(entry, field.regions));
  }
  return field;
}

Field read_gaussian(const Setting& section) {
  section.allow({"type", "mean", "delta", "gamma", "correlation_length", "standard_deviation",
                 "alpha", "coefficient"});
  GaussianField field{.coefficient = Expression("exp(m)", "field.coefficient", {"m"})};
  const bool by_operator = section.find("delta") || section.find("gamma");
  if (by_operator == (section.find("correlation_length") || section.find("standard_deviation")))
    section.refuse("the covariance must be given in exactly one way",
                   "Give correlation_length and standard_deviation, or else delta and gamma.");
  if (by_operator)
    field.covariance = OperatorCovariance{section["delta"].positive(), section["gamma"].positive()};
  else
    field.covariance = MaternCovariance{section["correlation_length"].positive(),
                                        section["standard_deviation"].positive()};
  if (const auto mean = section.find("mean"))
    field.mean = mean->expression();
  if (const auto alpha = section.find("alpha"))
    field.alpha = alpha->number();
  if (const auto coefficient = section.find("coefficient"))
    field.coefficient = coefficient->expression({"m"});
  return field;
}

} // namespace

Geometry read_geometry(const Setting& section, const std::filesystem::path& folder) {
  return section["type"].choice<decltype(&read_file_geometry)>({{"rectangle", read_grid<2>},
                                                                {"box", read_grid<3>},
                                                                {"file", read_file_geometry},
                                                                {"sketch", read_sketch}})(section,
                                                                                          folder);
}

Expression read_total(const Setting& setting) {
  Expression total = setting.expression({"nx", "ny", "nz"});
  if (!total.is_uniform())
    setting.refuse("this is one number for the whole, and cannot depend on the position",
                   "Give a number, or a formula of the parameters.");
  return total;
}

Boundary read_boundary(const Setting& entry) {
  const std::vector<std::string> types = ConditionTypes::names({"dirichlet", "neumann"});
  const std::string& type = types[entry["type"].position_in(types)];
  Boundary boundary;
  if (const auto kind = ConditionTypes::entries().find(type);
      kind != ConditionTypes::entries().end()) {
    boundary.kind = &kind->second;
    boundary.type = boundary.kind->type;
    boundary.settings = read_values(entry, boundary.kind->keys, {"name", "on", "type"});
    for (const Key& key : boundary.kind->keys)
      std::ignore = entry[key.name];
  } else {
    read_boundary_values(entry, type == "neumann", boundary);
  }
  if (const auto name = entry.find("name"))
    boundary.name = name->name();
  for (const Setting& name : one_or_more(entry["on"]))
    boundary.on.push_back(name.name());
  return boundary;
}

std::vector<Boundary> read_boundaries(const Setting& section) {
  std::vector<Boundary> boundaries;
  std::ranges::transform(section.list(), std::back_inserter(boundaries), read_boundary);
  return boundaries;
}

Field read_field(const Setting& section) {
  return section["type"].choice<decltype(&read_piecewise)>(
      {{"piecewise", read_piecewise}, {"gaussian", read_gaussian}})(section);
}

} // namespace rbno::project
