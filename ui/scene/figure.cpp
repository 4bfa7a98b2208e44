#include "ui/scene/figure.hpp"

namespace rbno::ui {

double Panel::value_at(const Hit& hit) const {
  return exact_value ? exact_value(hit) : hit.interpolate(*scene->surface, scene->values);
}

Camera Figure::fitting_camera() const {
  if (bounds.isEmpty())
    return {};
  Camera camera = Camera::fitting(bounds, dimension);
  camera.span.array() += 2 * margin * camera.span.maxCoeff();
  return camera;
}

} // namespace rbno::ui
