#pragma once

#include "rbno/project/key.hpp"
#include "rbno/project/setting.hpp"

#include <map>

namespace rbno::project {

/// All things of one kind, by their `name`. Each enters itself with one line in its own file:
///
///     const bool has_pressure = Registry<ConditionType>::add({.name = "pressure", ...});
template <typename Entry>
struct Registry {
  static std::map<std::string, Entry>& entries() {
    static std::map<std::string, Entry> all;
    return all;
  }

  static bool add(const Entry& entry) { return entries().emplace(entry.name, entry).second; }

  /// @param others Names to list first
  static std::vector<std::string> names(std::vector<std::string> others = {}) {
    for (const auto& entry : entries())
      others.push_back(entry.first);
    return others;
  }
};

/// Reads those of the keys that the section has, after checking that it has no unknown one.
/// @param others The section's other keys
Values read_values(const Setting& section, const std::vector<Key>& keys,
                   std::vector<std::string> others);

} // namespace rbno::project
