#pragma once

#include "ui/views/field_view.hpp"

#include <array>

namespace rbno::ui {

/// Three fields on one part, side by side, with one camera.
class Triptych : public QWidget {
public:
  explicit Triptych(QWidget* parent = nullptr);

  void show_preview(const Preview& preview);
  /// Reference, prediction and their difference.
  void show_comparison(const Surface& surface, const ComparedField& field);

private:
  void fit();
  void redraw();

  std::array<FieldView*, 3> _views{};
  /// Until the user moves the camera, it follows the size of the views.
  bool _is_fitted = true;
};

} // namespace rbno::ui
