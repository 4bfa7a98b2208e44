#include "ui/scene/camera.hpp"

namespace rbno::ui {

Camera Camera::fitting(const Box& box, int dimension) {
  Camera camera{.focus = box.center().transpose()};
  if (dimension == 3) {
    const Point back = Point(0.6, -1, 0.7).normalized();
    const Point right = Point::UnitZ().cross(back).normalized();
    camera.axes << right, back.cross(right), back;
  }
  camera.span = (camera.axes.cwiseAbs() * box.sizes()).head<2>();
  return camera;
}

void Camera::orbit(double across, double down) {
  axes = (Eigen::AngleAxisd(down, Eigen::Vector3d::UnitX()) *
          Eigen::AngleAxisd(across, Eigen::Vector3d::UnitY())) *
         axes;
}

double Viewport::pixel() const {
  return std::max(camera.span.x() / std::max(rect.width(), 1.0),
                  camera.span.y() / std::max(rect.height(), 1.0));
}

QPointF Viewport::direction(const Point& vector) const {
  return {vector.dot(camera.axes.row(0)), -vector.dot(camera.axes.row(1))};
}

QPointF Viewport::to_screen(const Point& point) const {
  return rect.center() + direction((point - camera.focus) / pixel());
}

Point Viewport::to_world(const QPointF& position) const {
  const QPointF offset = pixel() * (position - rect.center());
  return camera.focus + offset.x() * camera.axes.row(0) - offset.y() * camera.axes.row(1);
}

Point Hit::position(const Surface& surface) const {
  return weights * surface.points(surface.triangles.row(triangle), Eigen::all).eval();
}

double Hit::interpolate(const Surface& surface, const Vector& values) const {
  return weights.dot(values(surface.triangles.row(triangle)));
}

std::vector<std::optional<Hit>> pick_along(const Surface& surface, const Viewport& viewport,
                                           const QPointF& from, const QPointF& to, int count) {
  // In the camera's axes, with the first position at the origin.
  const Point start = viewport.to_world(from);
  const Eigen::Matrix3d turn = viewport.camera.axes.transpose();
  const Points seen = (surface.points.rowwise() - start).lazyProduct(turn);
  const Point step = (viewport.to_world(to) - start) * turn / std::max(count - 1, 1);

  std::vector<std::optional<Hit>> hits(count);
  std::vector<double> depths(count, -HUGE_VAL);
  for (Index triangle = 0; triangle < surface.triangles.rows(); ++triangle) {
    const Eigen::Matrix3d corners = seen(surface.triangles.row(triangle), Eigen::all);
    Eigen::Matrix3d plane = corners;
    plane.col(2).setOnes();
    if (plane.determinant() == 0)
      continue;
    // The weights are linear along the line, and the triangle is where none is negative.
    const Eigen::Matrix3d inverse = plane.inverse();
    const Eigen::RowVector3d first = inverse.row(2);
    const Eigen::RowVector3d slope = step.head<2>() * inverse.topRows<2>();
    double low = 0;
    double high = count - 1;
    for (int corner = 0; corner < 3; ++corner) {
      const double room = first[corner] + 1e-9;
      if (slope[corner] > 0)
        low = std::max(low, -room / slope[corner]);
      else if (slope[corner] < 0)
        high = std::min(high, -room / slope[corner]);
      else if (room < 0)
        high = -1;
    }
    if (low > high)
      continue;
    for (auto i = static_cast<int>(std::ceil(low)); i <= high; ++i) {
      const Eigen::RowVector3d weights = first + i * slope;
      if (const double depth = weights.dot(corners.col(2)); depth > depths[i]) {
        depths[i] = depth;
        hits[i] = Hit{triangle, weights};
      }
    }
  }
  return hits;
}

} // namespace rbno::ui
