#include "rbno/project/units.hpp"

namespace rbno::project {

std::optional<Units> read_units(const Setting& root) {
  const std::optional<Setting> units = root.find("units");
  if (!units)
    return std::nullopt;
  return units->choice<Units>({{"m", Units::m}, {"mm", Units::mm}});
}

Geometry in_units(Geometry geometry, std::optional<Units> units) {
  if (auto* file = std::get_if<FileGeometry>(&geometry))
    file->units = units;
  return geometry;
}

UnitSymbols::UnitSymbols(std::optional<Units> units, bool is_elastic, int dimension) {
  if (!units)
    return;
  length = units == Units::m ? "m" : "mm";
  facet = dimension == 2 ? length : length + "²";
  cell = length + (dimension == 2 ? "²" : "³");
  flux = is_elastic ? "N" : "W";
  if (dimension == 2)
    flux += '/' + length;
  if (is_elastic) {
    u = length;
    sigma = coefficient = units == Units::m ? "Pa" : "MPa";
  } else {
    u = "K";
    sigma = "W/" + length + "²";
    coefficient = "W/(" + length + " K)";
  }
}

UnitSymbols::UnitSymbols(const Project& project, int dimension)
    : UnitSymbols(project.units, std::holds_alternative<Elasticity>(project.physics), dimension) {
  if (project.units && project.thickness)
    flux = flux.substr(0, flux.find('/'));
}

const std::string& UnitSymbols::of(std::string_view field) const {
  if (field == "coefficient")
    return coefficient;
  return field == "u" || field.starts_with("u_") ? u : sigma;
}

const std::string& UnitSymbols::of(const Quantity& quantity) const {
  return quantity.type == QuantityType::flux ? flux : of(quantity.of);
}

} // namespace rbno::project
