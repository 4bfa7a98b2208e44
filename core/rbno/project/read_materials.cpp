#include "rbno/project/read_materials.hpp"

#include "rbno/project/read_problem.hpp"

#include <fmt/format.h>

namespace rbno::project {

Material read_material(const Setting& entry, const Equation& equation,
                       const std::vector<Material>& earlier) {
  for (const auto& [name, other] : Equations::entries()) {
    for (const Key& key : other.properties) {
      if (entry.find(key.name) &&
          std::ranges::count(equation.properties, key.name, &Key::name) == 0)
        entry[key.name].refuse(
            fmt::format("this is a property of {}, and the physics is {}", name, equation.name),
            "Remove it, or change physics.type.");
    }
  }
  Material material{.name = fmt::format("material{}", earlier.size() + 1),
                    .properties =
                        read_values(entry, equation.properties, {"name", "group", "where"})};
  const auto where = entry.find("where");
  const auto group = entry.find("group");
  if (where && group)
    entry.refuse("both \"where\" and \"group\" are given",
                 "Keep one of them, or neither for the whole part.");
  if (group)
    material.cells = material.name = group->name();
  if (where && !material.cells.emplace<Expression>(where->expression()).parameters().empty())
    where->refuse("a material's place cannot depend on a parameter",
                  "Write the test in x, y and z alone.");
  if (const auto name = entry.find("name"))
    material.name = name->name();
  return material;
}

std::vector<Material> read_materials(const Setting& section, const Equation& equation) {
  std::vector<Material> materials;
  for (const Setting& entry : section.list())
    materials.push_back(read_material(entry, equation, materials));
  return materials;
}

} // namespace rbno::project
