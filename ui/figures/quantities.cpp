#include "ui/figures/quantities.hpp"

#include "ui/figures/boundaries.hpp"
#include "ui/scene/marks.hpp"

#include "rbno/project/read_materials.hpp"
#include "rbno/project/read_quantities.hpp"

#include <QPainter>

namespace rbno::ui {
namespace {

Overlay point_mark(const project::Quantity& quantity, int series) {
  Point point = Point::Zero();
  std::copy_n(quantity.at.begin(), std::min<std::size_t>(quantity.at.size(), 3), point.begin());
  return [point, series, name = qt(quantity.name)](QPainter& painter, const Viewport& viewport,
                                                   const Theme& theme) {
    painter.setPen({theme.canvas, 1.5});
    painter.setBrush(theme.series_colour(series));
    painter.drawEllipse(viewport.to_screen(point), 6, 6);
    paint_tag(painter, viewport.to_screen(point), name, viewport.rect, theme);
  };
}

Overlay boundary_mark(const std::shared_ptr<const Part>& part, const project::Quantity& quantity,
                      int series) {
  return [=](QPainter& painter, const Viewport& viewport, const Theme& theme) {
    for (const std::string& name : quantity.on) {
      if (const auto found = part->mesh.boundaries.find(name); found != part->mesh.boundaries.end())
        paint_facets(painter, viewport, *part, found->second, theme.series_colour(series), 5);
    }
  };
}

} // namespace

Figure quantities_figure(const std::shared_ptr<const Part>& part, const field::Field* field,
                         const Settings& settings, int selected) {
  Figure figure = blank_figure("quantities", *part);
  figure.margin = 0.08;
  Panel& panel = figure.panels.emplace_back();
  std::vector<std::pair<int, std::vector<std::int32_t>>> regions;
  for (int i = 0; i < settings.count("quantities"); ++i) {
    try {
      const Json list = Json::array({settings.at(item("quantities", i))});
      project::Project own{.quantities = project::read_quantities(project::Setting(list))};
      const project::Quantity& quantity = own.quantities.front();
      if (quantity.type == project::QuantityType::point) {
        panel.overlays.push_back(point_mark(quantity, i));
      } else if (!quantity.on.empty()) {
        panel.overlays.insert(panel.overlays.begin(), boundary_mark(part, quantity, i));
      } else if (field != nullptr) {
        own.field = field_of(settings);
        if (settings.has("materials"))
          own.materials =
              project::read_materials(parametric(settings, "materials"), settings.equation());
        regions.emplace_back(i, analysis::cells_of(own, 0, part->mesh, *field));
      }
      figure.legend.push_back({i, qt(quantity.name)});
    } catch (const InputError&) {
      // The form shows the fault.
    }
  }

  std::ranges::stable_sort(regions, {}, [&](const auto& region) {
    return std::pair(region.first == selected, -std::ssize(region.second));
  });
  std::vector<int> cell_tints(part->mesh.cell_count(), -1);
  for (const auto& [series, cells] : regions) {
    for (const std::int32_t cell : cells)
      cell_tints[cell] = series;
  }
  panel.scene = tinted_scene(*part, cell_tints, false);
  return figure;
}

} // namespace rbno::ui
