#include "ui/figures/labels.hpp"

#include <QObject>

namespace rbno::ui {

project::UnitSymbols symbols_of(const pipeline::Simulation& simulation) {
  return {simulation.project(), simulation.mesh().dimension};
}

project::UnitSymbols symbols_of(const Settings& settings, int dimension) {
  return {settings.units(), settings.is_elastic(), dimension};
}

std::string unit_of(const project::Key& key, const Settings& settings) {
  const std::optional<project::Units> units = settings.units();
  return units ? key.units.at(static_cast<std::size_t>(*units)) : "";
}

QString axis_label(const QString& name, const std::string& unit) {
  return unit.empty() ? name : QString("%1, %2").arg(name, qt(unit));
}

QString with_unit(const QString& number, const std::string& unit) {
  return unit.empty() ? number : QString("%1\u00a0%2").arg(number, qt(unit));
}

QString coefficient_name(bool is_elastic) {
  return is_elastic ? QObject::tr("Young's modulus") : QObject::tr("Diffusivity");
}

QString coefficient_name(const Settings& settings) {
  return settings.count("materials") > 0 ? qt(settings.equation().properties.front().title)
                                         : coefficient_name(settings.is_elastic());
}

QString coefficient_label(const pipeline::Simulation& simulation) {
  const project::Equation& equation = project::equation_of(simulation.project());
  return axis_label(simulation.project().materials.empty() ? coefficient_name(equation.is_elastic)
                                                           : qt(equation.properties.front().title),
                    symbols_of(simulation).coefficient);
}

} // namespace rbno::ui
