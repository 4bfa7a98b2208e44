#include "ui/editor/boundary_edits.hpp"

#include <fmt/format.h>

namespace rbno::ui {
namespace {

std::string segments_key(int group) {
  return item("boundaries", group) + ".on";
}

Json zero_value(const Settings& settings, int dimension) {
  return settings.is_elastic() ? Json(std::vector<int>(dimension)) : Json(0);
}

} // namespace

std::optional<int> group_of(const Settings& settings, const std::string& segment) {
  for (int group = settings.count("boundaries") - 1; group >= 0; --group) {
    if (std::ranges::count(settings.texts(segments_key(group)), segment) > 0)
      return group;
  }
  return std::nullopt;
}

void move_segments(Settings& settings, const Segments& segments, std::optional<int> group) {
  for (int other = settings.count("boundaries") - 1; other >= 0; --other) {
    Segments names = settings.texts(segments_key(other));
    const auto removed = std::erase_if(
        names, [&](const std::string& name) { return std::ranges::count(segments, name) > 0; });
    if (other == group)
      names.insert(names.end(), segments.begin(), segments.end());
    else if (removed == 0)
      continue;
    if (names.empty())
      settings.remove("boundaries", other);
    else
      settings.set(segments_key(other), names);
  }
}

void add_group(Settings& settings, const Segments& segments, const std::string& type,
               int dimension) {
  move_segments(settings, segments, std::nullopt);
  const std::string stem = type == "dirichlet" ? "fixed" : settings.is_elastic() ? "load" : "flux";
  settings.append("boundaries", {{"name", new_name(settings.at("boundaries"), stem + ' ')},
                                 {"on", segments},
                                 {"type", type},
                                 {"value", zero_value(settings, dimension)}});
}

void set_physics(Settings& settings, const std::string& type, int dimension) {
  settings.set("physics", {{"type", type}});
  if (settings.is_elastic())
    settings.set("physics.poisson_ratio", 0.3);
  for (int group = 0; group < settings.count("boundaries"); ++group)
    settings.set(item("boundaries", group) + ".value", zero_value(settings, dimension));
}

} // namespace rbno::ui
