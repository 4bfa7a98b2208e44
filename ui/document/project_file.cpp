#include "ui/document/project_file.hpp"

#include "rbno/base/text_file.hpp"
#include "rbno/project/document.hpp"
#include "rbno/project/edges.hpp"
#include "rbno/project/read.hpp"
#include "rbno/project/setting.hpp"
#include "rbno/project/write.hpp"
#include "rbno/store/atomic_file.hpp"

#include <QSaveFile>
#include <QStandardPaths>
#include <fmt/format.h>

namespace rbno::ui {
namespace {

namespace fs = std::filesystem;

/// The file allows one value to stand for a list of one. The controls know a single form of each.
void normalise(Settings& settings) {
  for (const std::string list : {"boundaries", "quantities"}) {
    for (int i = 0; i < settings.count(list); ++i) {
      if (const std::string on = item(list, i) + ".on";
          settings.has(on) && settings.at(on).is_primitive())
        settings.set(on, Json::array({settings.at(on)}));
    }
  }
  for (const std::string list : {"boundaries", "physics.point_sources"}) {
    for (int i = 0; i < settings.count(list); ++i) {
      const std::string value = item(list, i) + ".value";
      if (!settings.is_elastic() && settings.count(value) == 1)
        settings.set(value, Json(settings.at(item(value, 0))));
    }
  }
}

/// A condition on the whole of a split edge becomes one on each of its segments.
void name_each_segment(Settings& settings) {
  const std::optional<project::SketchGeometry> sketch = sketch_of(settings);
  for (int i = 0; sketch && i < settings.count("boundaries"); ++i) {
    const std::string key = item("boundaries", i) + ".on";
    std::vector<std::string> names = settings.texts(key);
    for (const project::Shape& shape : sketch->shapes) {
      for (const auto& splits : shape.splits) {
        if (std::erase(names, project::whole_name(shape, splits.first)) == 0)
          continue;
        std::ranges::transform(project::segments_of(shape, splits.first), std::back_inserter(names),
                               &project::Segment::name);
        settings.set(key, names);
      }
    }
  }
}

bool has_comments(const fs::path& file) {
  try {
    const std::string text = read_text(file, "");
    return !Json::accept(text) && Json::accept(text, /*ignore_comments=*/true);
  } catch (const InputError&) {
    return false;
  }
}

} // namespace

Settings load_settings(const fs::path& file, std::span<const std::string> overrides) {
  Json json = project::read_document(file);
  for (const std::string& assignment : overrides)
    project::apply_override(json, assignment);
  Settings settings(json);
  // The engine words these refusals.
  if (!settings.at("geometry").is_object() ||
      (settings.has("format") && settings.at("format") != project::current_format))
    std::ignore = project::parse_project(json);

  normalise(settings);
  name_each_segment(settings);
  if (settings.at("geometry.path").is_string())
    settings.set("geometry.path",
                 (fs::absolute(file).parent_path() / settings.text("geometry.path")).string());
  return settings;
}

fs::path save_settings(Settings settings, const fs::path& file) {
  if (const fs::path part = settings.text("geometry.path"); part.is_absolute()) {
    // A part nearby is likely to move with the project, and one far away to stay.
    const fs::path folder = fs::absolute(file).parent_path();
    const fs::path relative = fs::proximate(part.parent_path(), folder) / part.filename();
    if (!relative.string().starts_with("../../../"))
      settings.set("geometry.path", relative.lexically_normal().string());
  }
  fs::path copy = has_comments(file) ? store::backup_path(file) : fs::path();
  if (!copy.empty())
    fs::copy_file(file, copy);
  QSaveFile output(qt(file));
  if (!output.open(QIODevice::WriteOnly) ||
      output.write(QByteArray::fromStdString(project::to_text(settings.json()))) < 0 ||
      !output.commit())
    throw InputError(
        "", fmt::format("cannot save '{}' ({})", file.string(), output.errorString().toStdString()),
        "Choose another folder with Save As.");
  return copy;
}

fs::path data_folder(const std::string& name) {
  const fs::path root =
      QStandardPaths::writableLocation(QStandardPaths::AppDataLocation).toStdString();
  std::error_code ignored; // Whoever writes there reports the failure.
  fs::create_directories(root / name, ignored);
  return root / name;
}

} // namespace rbno::ui
