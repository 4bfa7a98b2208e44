#include "ui/panels/sample_panel.hpp"

#include "ui/panels/labels.hpp"
#include "ui/views/triptych.hpp"

#include <QBoxLayout>
#include <QComboBox>
#include <QSpinBox>

namespace rbno::ui {

SamplePanel::SamplePanel(Document& document, QWidget* parent)
    : QWidget(parent), _document(document), _heading(heading()), _sample(new QSpinBox),
      _field(new QComboBox), _caption(quiet_label()), _views(new Triptych) {
  setBackgroundRole(QPalette::Base);
  setAutoFillBackground(true);
  _sample->setToolTip(tr("A material that the network has never seen"));
  _sample->setKeyboardTracking(false);
  _sample->setMinimumWidth(64);
  _field->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  _caption->setObjectName("caption");
  _caption->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  _caption->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);

  auto* controls = new QHBoxLayout;
  controls->addWidget(_heading);
  controls->addWidget(_sample);
  controls->addWidget(_field);
  controls->addWidget(_caption, 1);
  controls->addStrut(_field->sizeHint().height());
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(14, 10, 14, 8);
  layout->setSpacing(12);
  layout->addLayout(controls);
  layout->addWidget(_views, 1);

  connect(&document, &Document::opened, this, &SamplePanel::show_preview);
  connect(&document, &Document::compared, this, &SamplePanel::show_comparison);
  connect(&document, &Document::results_ready, this, [this] {
    _sample->setMaximum(static_cast<int>(_document.results()->summary.samples - 1));
    _document.compare(_sample->value());
  });
  connect(_sample, &QSpinBox::valueChanged, &document, &Document::compare);
  connect(_field, &QComboBox::currentIndexChanged, this, &SamplePanel::show_chosen_field);
}

void SamplePanel::show_preview(const Preview& preview) {
  _comparison = {};
  _field->clear();
  _sample->hide();
  _field->hide();
  _heading->setText(preview.quantity);
  _caption->setText(tr("Run trains a surrogate for materials like these."));
  _views->show_preview(preview);
}

void SamplePanel::show_comparison(const Comparison& comparison) {
  _comparison = comparison;
  if (_field->count() == 0) {
    const QSignalBlocker blocker(_field);
    for (const ComparedField& field : comparison.fields)
      _field->addItem(field.name);
  }
  _sample->show();
  _field->show();
  _heading->setText(tr("Test sample"));
  const analysis::Score& score = _document.results()->scores[comparison.sample];
  _caption->setText(tr("Estimated error %1, true error %2")
                        .arg(percent(std::sqrt(score.loss) / score.h_norm),
                             percent(score.h_error / score.h_norm)));
  _caption->setToolTip(tr("In the H norm. The estimate needs no reference, and also counts the "
                          "error of the mesh."));
  show_chosen_field();
}

void SamplePanel::show_chosen_field() {
  if (const int index = _field->currentIndex(); index >= 0)
    _views->show_comparison(_comparison.surface, _comparison.fields[index]);
}

} // namespace rbno::ui
