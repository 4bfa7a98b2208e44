#pragma once

#include "ui/scene/surface.hpp"

#include <QRectF>

namespace rbno::ui {

/// A parallel projection. It does not depend on the size of a view, so views of any size share it.
struct Camera {
  /// Looks at the whole box: from above in 2D, and from a corner in 3D.
  static Camera fitting(const Box& box, int dimension);

  /// Turns about the focus, by radians about the screen's vertical and horizontal.
  void orbit(double across, double down);

  Point focus = Point::Zero();
  /// The rows point right, up and towards the viewer.
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  /// The width and height that must be in view.
  Eigen::Vector2d span{1, 1};

  bool operator==(const Camera&) const = default;
};

/// A camera on a rectangle of the screen.
struct Viewport {
  /// The length in the part's units that one pixel stands for.
  [[nodiscard]] double pixel() const;
  [[nodiscard]] QPointF to_screen(const Point& point) const;
  /// The point under a pixel, in the plane of the focus.
  [[nodiscard]] Point to_world(const QPointF& position) const;
  /// A direction on the screen, of the same length where it is not foreshortened.
  [[nodiscard]] QPointF direction(const Point& vector) const;
  [[nodiscard]] bool faces_viewer(const Point& normal) const {
    return normal.dot(camera.axes.row(2)) > 0;
  }

  Camera camera;
  QRectF rect;

  bool operator==(const Viewport&) const = default;
};

/// A point of a Surface.
struct Hit {
  Index triangle = 0;
  Eigen::RowVector3d weights; ///< Of the triangle's corners

  [[nodiscard]] Point position(const Surface& surface) const;
  [[nodiscard]] double interpolate(const Surface& surface, const Vector& values) const;
};

/// What is seen at each of `count` evenly spaced positions from one to the other.
std::vector<std::optional<Hit>> pick_along(const Surface& surface, const Viewport& viewport,
                                           const QPointF& from, const QPointF& to, int count);

inline std::optional<Hit> pick(const Surface& surface, const Viewport& viewport,
                               const QPointF& at) {
  return pick_along(surface, viewport, at, at, 1).front();
}

} // namespace rbno::ui
