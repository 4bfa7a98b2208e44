#pragma once

// Between project files and Settings. In Settings the path of an imported part is absolute, so it
// stays right through Save As and undo.

#include "ui/document/settings.hpp"

#include <filesystem>
#include <span>

namespace rbno::ui {

/// A project file as the command line names it.
struct Source {
  std::filesystem::path file;
  std::filesystem::path folder; ///< Empty for the default
  std::vector<std::string> overrides;
};

/// Takes an unfinished or faulty project too, but not another kind of file or another format.
/// @throws InputError
Settings load_settings(const std::filesystem::path& file,
                       std::span<const std::string> overrides = {});

/// Replaces the file in one step. Comments cannot be kept, so a file that has some is first
/// copied.
/// @return The path of that copy, or an empty one
/// @throws std::exception, leaving the file as it was
std::filesystem::path save_settings(Settings settings, const std::filesystem::path& file);

/// A folder of the user's for the Studio's own files, made if need be.
std::filesystem::path data_folder(const std::string& name);

} // namespace rbno::ui
