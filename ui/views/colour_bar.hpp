#pragma once

#include "ui/views/colour_scale.hpp"

#include <QWidget>

namespace rbno::ui {

/// The legend of a ColourScale.
class ColourBar : public QWidget {
public:
  using QWidget::QWidget;

  void set_scale(const ColourScale& scale);
  [[nodiscard]] QSize sizeHint() const override;

protected:
  void paintEvent(QPaintEvent* event) override;

private:
  ColourScale _scale;
};

} // namespace rbno::ui
