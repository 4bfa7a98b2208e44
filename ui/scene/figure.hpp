#pragma once

// A picture of a part as plain data. Any thread may make one, and the window and the exports paint
// it with the same code.

#include "ui/scene/camera.hpp"
#include "ui/scene/colour_scale.hpp"
#include "ui/theme/theme.hpp"

#include <QImage>

#include <functional>

class QPainter;

namespace rbno::ui {

/// What VTK renders.
struct Scene {
  std::shared_ptr<const Surface> surface;
  /// With a scale: one for each point.
  Vector values;
  std::optional<ColourScale> scale;
  /// Without a scale: none, or for each triangle one of the theme's series, or -1.
  std::vector<int> tints;
  bool shows_edges = false;
  bool shows_contours = false;
};

/// Paints over a scene.
using Overlay = std::function<void(QPainter&, const Viewport&, const Theme&)>;

struct Panel {
  QString title;
  QString label;                      ///< Of the colour bar
  std::shared_ptr<const Scene> scene; ///< May be null
  std::vector<Overlay> overlays;
  /// The value at a point of the scene, where it is known better than by interpolation.
  std::function<double(const Hit&)> exact_value;

  /// The scene must have values.
  [[nodiscard]] double value_at(const Hit& hit) const;
};

struct LegendEntry {
  int series = -1; ///< Of the theme, or -1 for its quiet colour
  QString text;
  bool has_swatch = true;
};

/// Panels of one part, which share a camera.
struct Figure {
  QString name; ///< Fit for a file
  Box bounds;
  int dimension = 2;
  std::vector<Panel> panels;
  std::vector<LegendEntry> legend;
  /// The room that overlays need around the part, as a share of its size.
  double margin = 0.02;
  /// Whether the first panel's colour bar stands for all.
  bool shares_bar = false;

  [[nodiscard]] Camera fitting_camera() const;
};

} // namespace rbno::ui
