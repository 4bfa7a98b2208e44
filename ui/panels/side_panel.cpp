#include "ui/panels/side_panel.hpp"

#include "ui/panels/labels.hpp"
#include "ui/panels/stage_list.hpp"

#include <QFormLayout>
#include <QLocale>

namespace rbno::ui {
namespace {

void clear(QFormLayout& form) {
  while (form.rowCount() > 0)
    form.removeRow(0);
}

void add_row(QFormLayout& form, const QString& name, const QString& value,
             const QString& tip = {}) {
  QLabel* label = quiet_label(name);
  QLabel* field = plain_label(value);
  field->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
  field->setTextInteractionFlags(Qt::TextSelectableByMouse);
  label->setToolTip(tip);
  field->setToolTip(tip);
  form.addRow(label, field);
}

QString count(Index number) {
  return QLocale(QLocale::English).toString(qlonglong{number});
}

} // namespace

SidePanel::SidePanel(const Document& document, QWidget* parent)
    : QWidget(parent), _name(heading({}, 1.25)), _project(new QFormLayout),
      _results_heading(heading()), _results(new QFormLayout) {
  setObjectName("side_panel");
  _name->setWordWrap(true);
  _project->setVerticalSpacing(4);
  _results->setVerticalSpacing(4);
  constexpr int gap = 10;
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(14, 12, 14, 12);
  layout->addWidget(_name);
  layout->addLayout(_project);
  layout->addSpacing(gap);
  layout->addWidget(heading(tr("Stages")));
  layout->addWidget(new StageList(document));
  layout->addSpacing(gap);
  layout->addWidget(_results_heading);
  layout->addLayout(_results);
  layout->addStretch();

  connect(&document, &Document::opened, this,
          [this, &document] { show_project(document.subject()); });
  connect(&document, &Document::results_ready, this,
          [this, &document] { show_results(*document.results()); });
}

void SidePanel::show_project(const pipeline::Case& subject) {
  const project::Project& project = subject.project();
  const int dimension = subject.mesh().dimension;
  _name->setText(QString::fromStdString(project.name));
  clear(*_project);
  const bool is_elastic = std::holds_alternative<project::Elasticity>(project.physics);
  add_row(*_project, tr("Physics"),
          (is_elastic ? tr("Elasticity, %1D") : tr("Diffusion, %1D")).arg(dimension));
  add_row(*_project, tr("Material"),
          std::holds_alternative<project::GaussianField>(project.field)
              ? tr("Gaussian field")
              : tr("Piecewise, %1 uncertain").arg(subject.field().value_count()));
  add_row(*_project, tr("Mesh"),
          (dimension == 2 ? tr("%1 triangles") : tr("%1 tetrahedra"))
              .arg(count(subject.mesh().cell_count())));
  add_row(*_project, tr("Unknowns"),
          tr("%1 at order %2")
              .arg(count(subject.problem().space().size()))
              .arg(project.elements.order));
  _results_heading->clear();
  clear(*_results);
}

void SidePanel::show_results(const Results& results) {
  const analysis::TestSummary& test = results.summary;
  const auto loss = [](double value) { return QString::number(value, 'e', 2); };
  _results_heading->setText(tr("On %1 unseen samples").arg(test.samples));
  clear(*_results);
  add_row(*_results, tr("Error, H norm"), percent(test.relative_h_error),
          tr("The network against finite elements, derivatives included"));
  add_row(*_results, tr("Error, L2 norm"), percent(test.relative_l2_error),
          tr("The network against finite elements, in the values alone"));
  add_row(*_results, tr("Error ÷ estimate"),
          tr("%1 to %2").arg(test.ratio_min, 0, 'f', 2).arg(test.ratio_max, 0, 'f', 2),
          tr("Near 1, the surrogate knows how wrong each of its answers is"));
  add_row(*_results, tr("Loss of the network"), loss(test.loss),
          tr("The mean squared residual of the equations; its root estimates the error"));
  add_row(*_results, tr("Least in the basis"), loss(test.rb_loss),
          tr("No network can do better with these %1 basis functions").arg(results.basis_size));
  add_row(*_results, tr("Least on the mesh"), loss(test.fe_loss),
          tr("The finite element solution's: no basis can do better on this mesh"));
}

} // namespace rbno::ui
