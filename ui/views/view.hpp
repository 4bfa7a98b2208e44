#pragma once

#include "ui/scene/chart.hpp"
#include "ui/scene/figure.hpp"

#include <variant>

namespace rbno::ui {

struct FramedFigure {
  Figure figure;
  Camera camera;
};

/// What a view shows, as it can be exported.
using Picture = std::variant<FramedFigure, Chart>;

/// A widget whose content can be exported.
class View {
public:
  virtual ~View() = default;
  /// Nothing while the view is empty.
  [[nodiscard]] virtual std::optional<Picture> picture() const = 0;
};

} // namespace rbno::ui
