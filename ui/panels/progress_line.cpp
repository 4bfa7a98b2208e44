#include "ui/panels/progress_line.hpp"

#include "ui/panels/widgets.hpp"

#include <QProgressBar>

namespace rbno::ui {

ProgressLine::ProgressLine(const QString& name)
    : _status(make_label({}, "quiet")), _bar(new QProgressBar) {
  auto* line = new QHBoxLayout(this);
  line->setContentsMargins(10, 0, 6, 0);
  _status->setObjectName(name);
  _status->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  _bar->setTextVisible(false);
  line->addWidget(_status, 3);
  line->addWidget(_bar, 1);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
}

void ProgressLine::show_status(const QString& status, std::optional<double> fraction) {
  _status->setText(status);
  _bar->setVisible(fraction.has_value());
  _bar->setValue(static_cast<int>(100 * fraction.value_or(0)));
}

} // namespace rbno::ui
