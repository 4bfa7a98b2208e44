#include "ui/views/field_view.hpp"

#include "ui/views/colour_bar.hpp"
#include "ui/views/vtk_widget.hpp"

#include <QLabel>
#include <QVBoxLayout>
#include <vtkActor.h>
#include <vtkBoundingBox.h>
#include <vtkCamera.h>
#include <vtkFloatArray.h>
#include <vtkPointData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>

namespace rbno::ui {

FieldView::FieldView(QWidget* parent)
    : QWidget(parent), _title(new QLabel), _canvas(new VtkWidget), _bar(new ColourBar) {
  _title->setAlignment(Qt::AlignCenter);
  _title->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  _canvas->setMinimumSize(160, 120);
  _canvas->setToolTip(tr("Drag to move, scroll to zoom, double-click to fit"));
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addWidget(_title);
  layout->addWidget(_canvas, 1);
  layout->addWidget(_bar);

  _mapper->InterpolateScalarsBeforeMappingOn();
  _mapper->SetInputData(vtkSmartPointer<vtkPolyData>::New());
  _actor->SetMapper(_mapper);
  _actor->GetProperty()->SetAmbient(0.35);
  _actor->GetProperty()->SetDiffuse(0.65);
  const QColor background = palette().base().color();
  _canvas->renderer().SetBackground(background.redF(), background.greenF(), background.blueF());
  _canvas->renderer().SetBackgroundAlpha(1);
  _canvas->renderer().AddActor(_actor);
}

FieldView::~FieldView() = default;

void FieldView::show_field(const QString& title, const Surface& surface, const Vector& values,
                           const ColourScale& scale) {
  // Positions on the scale suit single precision whatever the field's units.
  const vtkNew<vtkFloatArray> positions;
  positions->SetNumberOfValues(values.size());
  for (Index point = 0; point < values.size(); ++point)
    positions->SetValue(point, static_cast<float>(scale.position(values[point])));
  const vtkNew<vtkPolyData> coloured;
  coloured->CopyStructure(surface.triangles);
  coloured->GetPointData()->SetScalars(positions);
  _mapper->SetInputData(coloured);
  _mapper->SetLookupTable(scale.colours());

  _is_flat = surface.is_flat;
  _actor->GetProperty()->SetLighting(!_is_flat);
  _title->setText(title);
  _bar->set_scale(scale);
  _canvas->set_rotatable(!_is_flat);
  _canvas->update();
}

void FieldView::fit() {
  const vtkBoundingBox box(_mapper->GetBounds());
  if (box.IsValid() == 0)
    return;
  vtkCamera* camera = _canvas->renderer().GetActiveCamera();
  camera->ParallelProjectionOn();
  camera->SetFocalPoint(0, 0, 0);
  camera->SetPosition((_is_flat ? Point(0, 0, 1) : Point(0.6, -1, 0.7)).data());
  camera->SetViewUp((_is_flat ? Point(0, 1, 0) : Point(0, 0, 1)).data());
  _canvas->renderer().ResetCamera();
  const double aspect = static_cast<double>(_canvas->width()) / _canvas->height();
  const double width = _is_flat ? box.GetLength(0) : box.GetDiagonalLength();
  const double height = _is_flat ? box.GetLength(1) : box.GetDiagonalLength();
  camera->SetParallelScale(0.52 * std::max(height, width / aspect));
}

} // namespace rbno::ui
