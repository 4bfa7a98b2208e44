#include "ui/views/triptych.hpp"

#include "ui/views/vtk_widget.hpp"

#include <QHBoxLayout>
#include <vtkRenderer.h>

namespace rbno::ui {

Triptych::Triptych(QWidget* parent) : QWidget(parent) {
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  for (FieldView*& view : _views) {
    view = new FieldView;
    layout->addWidget(view, 1);
    VtkWidget* canvas = &view->canvas();
    canvas->renderer().SetActiveCamera(_views[0]->canvas().renderer().GetActiveCamera());
    connect(canvas, &VtkWidget::double_clicked, this, &Triptych::fit);
    connect(canvas, &VtkWidget::navigated, this, [this] {
      _is_fitted = false;
      redraw();
    });
  }
  connect(&_views[0]->canvas(), &VtkWidget::resized, this, [this] {
    if (_is_fitted)
      fit();
  });
}

void Triptych::fit() {
  _is_fitted = true;
  _views[0]->fit();
  redraw();
}

void Triptych::redraw() {
  for (const FieldView* view : _views)
    view->canvas().update();
}

void Triptych::show_preview(const Preview& preview) {
  const auto& [centre, first, second] = preview.coefficients;
  const ColourScale scale =
      ColourScale::sequential(centre.cwiseMin(first).cwiseMin(second).minCoeff(),
                              centre.cwiseMax(first).cwiseMax(second).maxCoeff());
  _views[0]->show_field(tr("Centre of the distribution"), preview.surface, centre, scale);
  _views[1]->show_field(tr("Test sample 0"), preview.surface, first, scale);
  _views[2]->show_field(tr("Test sample 1"), preview.surface, second, scale);
  fit();
}

void Triptych::show_comparison(const Surface& surface, const ComparedField& field) {
  const ColourScale scale =
      ColourScale::sequential(field.reference.cwiseMin(field.prediction).minCoeff(),
                              field.reference.cwiseMax(field.prediction).maxCoeff());
  const Vector difference = field.prediction - field.reference;
  _views[0]->show_field(tr("Reference (finite elements)"), surface, field.reference, scale);
  _views[1]->show_field(tr("Prediction (network)"), surface, field.prediction, scale);
  _views[2]->show_field(tr("Prediction − reference"), surface, difference,
                        ColourScale::diverging(difference.cwiseAbs().maxCoeff()));
}

} // namespace rbno::ui
