#include "ui/pages/material_rows.hpp"

#include "ui/editor/material_edits.hpp"
#include "ui/editor/material_list.hpp"
#include "ui/pages/key_rows.hpp"
#include "ui/pages/place_rows.hpp"

#include "rbno/mesh/geometry.hpp"

#include <fmt/format.h>

namespace rbno::ui {
namespace {

std::vector<std::string> groups_of(const mesh::Mesh* mesh) {
  return mesh != nullptr ? mesh::names(mesh->regions) : std::vector<std::string>();
}

bool is_field_the_modulus(const Settings& settings) {
  return settings.has("field") && !has_moduli(settings);
}

/// What a property stands for while it is empty.
QString property_fallback(const Settings& settings, const project::Key& key) {
  if (&key == &modulus_key(settings))
    return is_field_the_modulus(settings) ? QObject::tr("the field's") : QString();
  if (std::ranges::count(settings.equation().settings, key.name, &project::Key::name) > 0)
    return QObject::tr("as below");
  return key.role == project::Key::Role::load ? QObject::tr("none") : QString();
}

} // namespace

void build_material_rows(Form& form, int material, const mesh::Mesh* mesh, int dimension) {
  const Settings& settings = form.settings();
  const std::string key = item("materials", material);
  form.claim(key);
  form.row(
      QObject::tr("Name"),
      {form.entry_cell({key + ".name",
                        QObject::tr("Name"),
                        QObject::tr("For the legend, the report and quantities."),
                        {},
                        [key, material](Settings& edited, const Json& name) {
                          rename_place(edited, key, name, [&] {
                            return material_name(edited, material).toStdString();
                          });
                        }},
                       Syntax::text()),
       form.remove_button("remove material", QObject::tr("Remove the material"),
                          [material, size = mesh != nullptr ? mesh::extent(*mesh) : 1](
                              Settings& edited) { remove_material(edited, material, size); })});
  build_place_rows(form, key, QObject::tr("It fills"),
                   QObject::tr("A shape of the sketch or a group of the file. Where materials "
                               "overlap, the later one in the list has the cells."),
                   next_formula(mesh, 0), groups_of(mesh));
  for (const project::Key& property : settings.equation().properties)
    build_key_rows(form, key, property, dimension, property_fallback(settings, property));
}

std::string material_outline(const Settings& settings, int material, const mesh::Mesh* mesh) {
  const std::string key = item("materials", material);
  return fmt::format("{} {} {} {} {} {}", settings.count("materials"), place_outline(settings, key),
                     keys_outline(settings, key, settings.equation().properties),
                     is_field_the_modulus(settings), next_formula(mesh, 0),
                     fmt::join(groups_of(mesh), "\n"));
}

} // namespace rbno::ui
