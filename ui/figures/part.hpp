#pragma once

#include "ui/figures/labels.hpp"
#include "ui/jobs/findings.hpp"
#include "ui/scene/figure.hpp"

namespace rbno::ui {

/// A figure of the part's size, without panels.
Figure blank_figure(const QString& name, const Part& part);

/// @param cell_tints For each cell one of the theme's series, or -1
std::shared_ptr<const Scene> tinted_scene(const Part& part, std::span<const int> cell_tints,
                                          bool shows_edges);

/// The mesh, with its regions in colours.
/// @param shows_box Whether to draw the bounding box, with its lengths
Figure mesh_figure(const Part& part, const Settings& settings, bool shows_edges, bool shows_box);

/// What the user should know about the mesh, a paragraph for each note.
QString mesh_notes(const Part& part);

/// Logarithmic where the values differ by a large factor.
ColourScale coefficient_scale(const Matrix& values);

} // namespace rbno::ui
