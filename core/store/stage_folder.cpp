#include "rbno/store/stage_folder.hpp"

#include "rbno/base/error.hpp"
#include "rbno/store/hash.hpp"
#include "rbno/store/json_file.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <vector>

namespace rbno::store {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

constexpr const char* manifest_name = "rbno-stage.json";

/// The files that a folder's manifest lists and that are missing or of another size.
std::vector<fs::path> damaged_files(const fs::path& folder) {
  const json files = read_json(folder / manifest_name).value("files", json::object());
  std::vector<fs::path> damaged;
  for (const auto& file : files.items()) {
    std::error_code error;
    if (file.value() != fs::file_size(folder / file.key(), error))
      damaged.push_back(folder / file.key());
  }
  return damaged;
}

/// The manifest goes last, so that the folder is still known as ours if this is interrupted.
void remove_stage(const fs::path& folder) {
  if (!fs::exists(folder))
    return;
  for (const fs::path& entry : std::vector<fs::path>(fs::directory_iterator(folder), {})) {
    if (entry.filename() != manifest_name)
      fs::remove_all(entry);
  }
  fs::remove_all(folder);
}

} // namespace

StageFolder::StageFolder(const fs::path& run_folder, const std::string& name, const json& settings)
    : _finished(run_folder / name), _partial(run_folder / (name + ".partial")),
      _settings(settings.dump()), _key(hash({_settings})) {}

bool StageFolder::matches(const fs::path& folder) const {
  return read_json(folder / manifest_name)["key"] == _key;
}

json StageFolder::manifest() const {
  return {{"key", _key}, {"settings", json::parse(_settings)}};
}

bool StageFolder::is_finished() const {
  return matches(_finished) && damaged_files(_finished).empty();
}

json StageFolder::results() const {
  return read_json(_finished / manifest_name)["results"];
}

std::vector<std::string> StageFolder::changed_settings() const {
  const json stored = read_json(_finished / manifest_name)["settings"];
  std::vector<std::string> keys;
  if (stored.is_null())
    return keys;
  for (const json& change : json::diff(stored, json::parse(_settings)))
    std::ranges::replace(keys.emplace_back(change["path"].get<std::string>().substr(1)), '/', '.');
  return keys;
}

void StageFolder::require_ours() const {
  const auto is_temporary = [](const fs::directory_entry& file) {
    return file.path().stem() == manifest_name;
  };
  for (const fs::path& folder : {_finished, _partial}) {
    if (fs::exists(folder) && !fs::exists(folder / manifest_name) &&
        !(fs::is_directory(folder) &&
          std::all_of(fs::directory_iterator(folder), {}, is_temporary)))
      throw InputError("", "'" + folder.string() + "' is in the way and was not made by a run",
                       "Move it, or choose another run folder with --dir.");
  }
}

fs::path StageFolder::begin() const {
  require_ours();
  if (!matches(_partial)) {
    remove_stage(_partial);
    if (matches(_finished))
      fs::rename(_finished, _partial);
    else
      fs::create_directories(_partial);
  }
  const std::vector<fs::path> damaged = damaged_files(_partial);
  for (const fs::path& file :
       std::vector<fs::path>(fs::recursive_directory_iterator(_partial), {})) {
    if (file.extension() == ".tmp" || std::ranges::find(damaged, file) != damaged.end())
      fs::remove(file);
  }
  write_json(_partial / manifest_name, manifest());
  return _partial;
}

fs::path StageFolder::begin_again() const {
  require_ours();
  if (!matches(_partial)) {
    remove_stage(_partial);
    fs::create_directories(_partial);
    write_json(_partial / manifest_name, manifest());
  }
  return begin();
}

void StageFolder::finish(const json& results) const {
  fs::remove_all(_partial / scratch);
  json finished = manifest();
  finished["results"] = results;
  for (const fs::directory_entry& file : fs::recursive_directory_iterator(_partial)) {
    if (file.is_regular_file() && file.path().filename() != manifest_name)
      finished["files"][file.path().lexically_relative(_partial).string()] = file.file_size();
  }
  write_json(_partial / manifest_name, finished);
  remove_stage(_finished);
  fs::rename(_partial, _finished);
}

} // namespace rbno::store
