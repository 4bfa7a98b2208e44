#pragma once

#include "rbno/base/error.hpp"
#include "rbno/project/expression.hpp"

#include <nlohmann/json_fwd.hpp>

#include <initializer_list>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace rbno::project {

/// One value of a JSON document together with its key path. Each accessor checks what it reads
/// and throws an InputError that names the path. The document must outlive it.
class Setting {
public:
  explicit Setting(const nlohmann::json& value, std::string key = {})
      : _value(&value), _key(std::move(key)) {}

  /// The same value, in whose expressions the names of these parameters are allowed.
  [[nodiscard]] Setting with(Parameters parameters) const;

  [[nodiscard]] const std::string& key() const { return _key; }
  [[nodiscard]] bool is_null() const;
  [[nodiscard]] bool is_list() const;
  [[nodiscard]] bool is_text() const;
  [[noreturn]] void refuse(std::string_view cause, std::string_view remedy) const;

  /// Requires an object that has no keys but these.
  void allow(const std::vector<std::string>& keys) const;
  /// A member that must be there.
  [[nodiscard]] Setting operator[](const std::string& name) const;
  /// A member that may be missing or null.
  [[nodiscard]] std::optional<Setting> find(const std::string& name) const;
  [[nodiscard]] std::vector<Setting> list() const;
  [[nodiscard]] std::vector<Setting> list(std::size_t size) const;

  [[nodiscard]] bool flag() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] double positive() const;
  [[nodiscard]] Index integer(Index low, Index high) const;
  [[nodiscard]] std::string text() const;
  /// Text, or a whole number as text.
  [[nodiscard]] std::string name() const;
  [[nodiscard]] Expression expression(std::vector<std::string> variables = {}) const;

  /// Where the name that this setting holds is among `names`.
  [[nodiscard]] Index position_in(const std::vector<std::string>& names) const;
  /// The option whose name this setting holds.
  template <typename Option>
  [[nodiscard]] Option choice(std::initializer_list<std::pair<std::string, Option>> options) const {
    std::vector<std::string> names;
    for (const auto& option : options)
      names.push_back(option.first);
    return std::data(options)[position_in(names)].second;
  }

private:
  void require(bool condition, std::string_view wanted) const;
  [[nodiscard]] std::string member_key(const std::string& name) const;
  [[nodiscard]] Setting child(const nlohmann::json& value, std::string key) const;

  const nlohmann::json* _value;
  std::string _key;
  std::shared_ptr<const Parameters> _parameters;
};

/// Overwrites `target`, which may be optional, if the section has the key.
template <typename Target>
void read_integer(const Setting& section, const std::string& name, Index low, Index high,
                  Target& target) {
  if (const auto setting = section.find(name))
    target = setting->integer(low, high);
}

/// The entries of a list, or the setting itself where it is a single value.
std::vector<Setting> one_or_more(const Setting& setting);

/// Nothing if the section lacks the key.
std::optional<double> read_positive(const Setting& section, const std::string& name);

} // namespace rbno::project
