#include "ui/pages/place_rows.hpp"

#include <fmt/format.h>

namespace rbno::ui {
namespace {

// A group's name follows a colon and a boundary's a slash, which sets them apart from the rest.
std::string chosen_place(const Settings& settings, const std::string& key) {
  if (settings.has(key + ".on"))
    return settings.count(key + ".on") == 1 ? '/' + settings.text(key + ".on[0]") : "on";
  if (settings.has(key + ".group"))
    return ':' + settings.text(key + ".group");
  return settings.has(key + ".where") ? "where" : "all";
}

} // namespace

void build_place_rows(Form& form, const std::string& key, const QString& label, const QString& tip,
                      const std::string& formula, const std::vector<std::string>& groups,
                      const std::vector<std::string>& boundaries) {
  const std::string chosen = chosen_place(form.settings(), key);
  std::vector<Option> options{{"all", QObject::tr("The whole part")},
                              {"where", QObject::tr("A formula")}};
  for (const std::string& name : groups)
    options.push_back({':' + name, qt(name)});
  for (const std::string& name : boundaries)
    options.push_back({'/' + name, QObject::tr("Boundary %1").arg(qt(name))});
  if (std::ranges::count(options, chosen, &Option::value) == 0)
    options.push_back({chosen, chosen == "on"
                                   ? QObject::tr("Several boundaries")
                                   : QObject::tr("%1 (lost)").arg(qt(chosen.substr(1)))});
  const auto apply = [key, formula](Settings& edited, const Json& place) {
    const std::string value = place;
    edited.set(key + ".where", value == "where" ? Json(formula) : Json());
    edited.set(key + ".group", value.starts_with(':') ? Json(value.substr(1)) : Json());
    edited.set(key + ".on", value.starts_with('/') ? Json::array({value.substr(1)}) : Json());
  };
  form.choice({key + ".group", label, tip, {}, apply}, options,
              [chosen]() -> const std::string& { return chosen; });
  if (form.settings().has(key + ".where"))
    form.entry({key + ".where", QObject::tr("Where"),
                QObject::tr("A test of the cells' centres, such as x < 0.5 && y > 0.")},
               Syntax::expression());
}

std::string place_outline(const Settings& settings, const std::string& key) {
  return fmt::format("{} {} {}", chosen_place(settings, key), settings.has(key + ".where"),
                     settings.at(key + ".on").dump());
}

} // namespace rbno::ui
