#pragma once

#include "ui/scene/cut.hpp"

#include <QToolBar>

class QComboBox;
class QLabel;
class QSlider;

namespace rbno::ui {

/// Chooses a clip plane or a slice through a solid.
class CutTools : public QToolBar {
  Q_OBJECT

public:
  CutTools();

  /// Of the part.
  void set_bounds(const Box& bounds);
  /// Nothing for the whole part.
  [[nodiscard]] std::optional<Cut> cut() const;

Q_SIGNALS:
  void changed();

private:
  void follow();

  Box _bounds;
  QComboBox* _kind;
  QSlider* _slider;
  QLabel* _reading;
};

} // namespace rbno::ui
