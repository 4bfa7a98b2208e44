#include "support.hpp"

#include "rbno/base/error.hpp"
#include "rbno/project/read.hpp"

#include <fmt/format.h>

#include <fstream>

namespace rbno::test {

std::string unless_near(double actual, double expected, double tolerance) {
  if (std::abs(actual - expected) <= tolerance)
    return {};
  return fmt::format("{} is not within {:.3g} of {}", actual, tolerance, expected);
}

std::filesystem::path source_path(const std::string& relative) {
  return std::filesystem::path(RBNO_SOURCE_DIR) / relative;
}

project::Project load(const std::string& relative, const Overrides& overrides) {
  return project::read_project(source_path(relative), overrides);
}

Overrides tiny(const Overrides& more) {
  Overrides overrides{"geometry.cells=[12,12]",
                      R"(samples={"snapshots":40,"train":512,"validation":32,"test":6})",
                      "basis.size=16", R"(network={"width":32,"blocks":1,"modes":24})",
                      R"(training={"steps":150,"batch":32,"points":128,"learning_rate":0.01})"};
  overrides.insert(overrides.end(), more.begin(), more.end());
  return overrides;
}

std::string refusal(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

std::filesystem::path Scratch::path(const std::string& name) const {
  return std::filesystem::path(_folder.path().toStdString()) / name;
}

std::filesystem::path Scratch::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

std::string read_bytes(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

} // namespace rbno::test
