#include "rbno/project/setting.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace rbno::project {

Setting Setting::with(Parameters parameters) const {
  Setting result = *this;
  result._parameters = std::make_shared<const Parameters>(std::move(parameters));
  return result;
}

Setting Setting::child(const nlohmann::json& value, std::string key) const {
  Setting result(value, std::move(key));
  result._parameters = _parameters;
  return result;
}

bool Setting::is_text() const {
  return _value->is_string();
}

bool Setting::is_null() const {
  return _value->is_null();
}

bool Setting::is_list() const {
  return _value->is_array();
}

void Setting::refuse(std::string_view cause, std::string_view remedy) const {
  throw InputError(_key, cause, remedy);
}

void Setting::require(bool condition, std::string_view wanted) const {
  if (condition)
    return;
  const std::string found = _value->is_object()  ? "an object"
                            : _value->is_array() ? fmt::format("a list of {}", _value->size())
                                                 : _value->dump();
  refuse(fmt::format("{} is not allowed here", found), fmt::format("Give {}.", wanted));
}

std::string Setting::member_key(const std::string& name) const {
  return _key.empty() ? name : fmt::format("{}.{}", _key, name);
}

void Setting::allow(const std::vector<std::string>& keys) const {
  require(_value->is_object(), "an object in braces");
  for (const auto& member : _value->items()) {
    if (std::ranges::find(keys, member.key()) == keys.end())
      throw unknown_name(member_key(member.key()), "key", member.key(), keys);
  }
}

Setting Setting::operator[](const std::string& name) const {
  if (std::optional<Setting> member = find(name))
    return *member;
  // A misspelling of the missing key is the more useful thing to report.
  for (const auto& member : _value->items()) {
    if (resembles(member.key(), name))
      throw unknown_name(member_key(member.key()), "key", member.key(), {&name, 1});
  }
  throw InputError(member_key(name), "this key is missing", fmt::format("Add \"{}\".", name));
}

std::optional<Setting> Setting::find(const std::string& name) const {
  require(_value->is_object(), "an object in braces");
  const auto member = _value->find(name);
  if (member == _value->end() || member->is_null())
    return std::nullopt;
  return child(*member, member_key(name));
}

std::vector<Setting> Setting::list() const {
  require(is_list(), "a list in square brackets");
  std::vector<Setting> items;
  for (const nlohmann::json& item : *_value)
    items.push_back(child(item, fmt::format("{}[{}]", _key, items.size())));
  return items;
}

std::vector<Setting> Setting::list(std::size_t size) const {
  require(is_list() && _value->size() == size, fmt::format("a list of {} entries", size));
  return list();
}

bool Setting::flag() const {
  require(_value->is_boolean(), "true or false, without quotes");
  return _value->get<bool>();
}

double Setting::number() const {
  require(_value->is_number(), "a number, without quotes");
  return _value->get<double>();
}

double Setting::positive() const {
  require(number() > 0, "a positive number");
  return number();
}

Index Setting::integer(Index low, Index high) const {
  require(_value->is_number() && number() == std::floor(number()) &&
              number() >= static_cast<double>(low) && number() <= static_cast<double>(high),
          fmt::format("a whole number from {} to {}", low, high));
  return static_cast<Index>(number());
}

std::string Setting::text() const {
  require(_value->is_string(), "text in quotes");
  return _value->get<std::string>();
}

std::string Setting::name() const {
  return _value->is_number_integer() ? _value->dump() : text();
}

Expression Setting::expression(std::vector<std::string> variables) const {
  require(_value->is_number() || _value->is_string(), "a number or an expression in quotes");
  return {_value->is_number() ? Expression(number()).text() : text(), _key, std::move(variables),
          _parameters};
}

Index Setting::position_in(const std::vector<std::string>& names) const {
  const auto found = std::ranges::find(names, text());
  if (found == names.end())
    throw unknown_name(_key, "choice", text(), names);
  return found - names.begin();
}

std::vector<Setting> one_or_more(const Setting& setting) {
  std::vector<Setting> items = setting.is_list() ? setting.list() : std::vector{setting};
  if (items.empty())
    setting.refuse("the list is empty", "Give at least one entry.");
  return items;
}

std::optional<double> read_positive(const Setting& section, const std::string& name) {
  const auto setting = section.find(name);
  return setting ? std::optional(setting->positive()) : std::nullopt;
}

} // namespace rbno::project
