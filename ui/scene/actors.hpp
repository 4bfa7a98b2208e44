#pragma once

#include "ui/scene/figure.hpp"

#include <vtkRenderer.h>
#include <vtkSmartPointer.h>

namespace rbno::ui {

/// Puts a part within the unit ball, so that single precision suits it whatever its units.
struct Frame {
  explicit Frame(const Box& box) : centre(box.center().transpose()), size(box.diagonal().norm()) {}

  [[nodiscard]] Point operator()(const Point& point) const { return (point - centre) / size; }

  Point centre;
  double size;
};

/// A VTK renderer that holds the scene, in the frame's coordinates.
/// @param density Scales the widths of lines
vtkSmartPointer<vtkRenderer> make_actors(const Scene& scene, const Frame& frame, const Theme& theme,
                                         double density);

} // namespace rbno::ui
