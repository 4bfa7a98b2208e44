#include "rbno/project/registry.hpp"

namespace rbno::project {
namespace {

std::vector<Expression> read_formulas(const Setting& setting, Key::Shape shape) {
  if (shape == Key::Shape::scalar || (shape == Key::Shape::tensor && !setting.is_list()))
    return {setting.expression()};
  const std::vector<Setting> items = setting.list();
  if (items.size() != 2 && items.size() != 3)
    setting.refuse("the list does not have one entry per axis", "Give two in 2D and three in 3D.");
  const bool is_matrix = shape == Key::Shape::tensor && items.front().is_list();
  std::vector<Expression> formulas;
  for (const Setting& item : items) {
    for (const Setting& entry : is_matrix ? item.list(items.size()) : std::vector{item})
      formulas.push_back(entry.expression());
  }
  return formulas;
}

} // namespace

Values read_values(const Setting& section, const std::vector<Key>& keys,
                   std::vector<std::string> others) {
  for (const Key& key : keys)
    others.push_back(key.name);
  section.allow(others);
  Values values;
  for (const Key& key : keys) {
    if (const std::optional<Setting> setting = section.find(key.name))
      values[key.name] = read_formulas(*setting, key.shape);
  }
  return values;
}

} // namespace rbno::project
