#pragma once

#include "ui/document/scene.hpp"
#include "ui/views/colour_scale.hpp"

#include <QWidget>
#include <vtkNew.h>

class QLabel;
class vtkActor;
class vtkPolyDataMapper;

namespace rbno::ui {

class ColourBar;
class VtkWidget;

/// One scalar field on a part, with a title above and its colour bar below.
class FieldView : public QWidget {
public:
  explicit FieldView(QWidget* parent = nullptr);
  ~FieldView() override;

  void show_field(const QString& title, const Surface& surface, const Vector& values,
                  const ColourScale& scale);
  /// Points the camera at the whole part.
  void fit();

  [[nodiscard]] VtkWidget& canvas() const { return *_canvas; }

private:
  QLabel* _title;
  VtkWidget* _canvas;
  ColourBar* _bar;
  vtkNew<vtkPolyDataMapper> _mapper;
  vtkNew<vtkActor> _actor;
  bool _is_flat = true;
};

} // namespace rbno::ui
