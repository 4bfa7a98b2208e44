#pragma once

#include "ui/scene/chart.hpp"

namespace rbno::ui {

/// The room that a map's colour bar takes beside the plot.
int bar_room(const HeatMap& map);

/// Paints a map over the plot of the chart, which owns it.
void add_heat_map(QChart& chart, const HeatMap& map, const Theme& theme, const QFont& font);
void remove_heat_map(QChart& chart);

} // namespace rbno::ui
