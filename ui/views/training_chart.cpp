#include "ui/views/training_chart.hpp"

#include <QCategoryAxis>
#include <QGraphicsLayout>
#include <QLineSeries>
#include <QScatterSeries>
#include <QValueAxis>

namespace rbno::ui {

// The series hold decimal logarithms on a linear axis, because Qt's logarithmic axis cannot label
// its ticks as powers of ten.

TrainingChart::TrainingChart(QWidget* parent)
    : QChartView(parent), _training(new QLineSeries), _validation(new QLineSeries),
      _best(new QScatterSeries), _steps(new QValueAxis), _losses(new QCategoryAxis) {
  setRenderHint(QPainter::Antialiasing);
  setMinimumHeight(190);
  setToolTip(tr("Estimated from sampled points. The results are integrated over the whole mesh."));
  QChart* plot = chart();
  plot->layout()->setContentsMargins(0, 0, 0, 0);
  plot->setMargins({4, 8, 8, 0});
  plot->setBackgroundRoundness(0);
  plot->setBackgroundBrush(palette().base());
  plot->legend()->setAlignment(Qt::AlignRight);
  plot->legend()->setMarkerShape(QLegend::MarkerShapeFromSeries);
  plot->legend()->setLabelBrush(palette().text());

  _steps->setTitleText(tr("Training step"));
  _steps->setLabelFormat("%d");
  _losses->setTitleText(tr("Mean loss"));
  _losses->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
  plot->addAxis(_steps, Qt::AlignBottom);
  plot->addAxis(_losses, Qt::AlignLeft);
  for (QAbstractAxis* axis : plot->axes()) {
    axis->setTitleFont(font());
    axis->setTitleBrush(palette().text());
    axis->setLabelsBrush(palette().text());
    axis->setTruncateLabels(false);
  }
  for (QXYSeries* series : std::initializer_list<QXYSeries*>{_training, _validation, _best}) {
    plot->addSeries(series);
    series->attachAxis(_steps);
    series->attachAxis(_losses);
  }
  const QColor orange(0xd55e00);
  _training->setName(tr("Training"));
  _training->setPen({QColor(0x0072b2), 2});
  _validation->setName(tr("Validation"));
  _validation->setPen({orange, 2});
  _best->setName(tr("Best, kept"));
  _best->setColor(orange);
  _best->setMarkerSize(11);
  show_history({});
}

void TrainingChart::set_decades(int lowest, int highest) {
  for (const QString& label : _losses->categoriesLabels())
    _losses->remove(label);
  _losses->setStartValue(lowest - 1);
  _losses->setRange(lowest, highest);
  for (int decade = lowest; decade <= highest; decade += 1 + (highest - lowest) / 6)
    _losses->append(QString("10<sup>%1</sup>").arg(decade).replace('-', u'−'), decade);
}

void TrainingChart::show_history(const History& history) {
  chart()->setVisible(!history.empty());
  viewport()->update();
  const auto point = [](Index step, double loss) {
    return QPointF(static_cast<double>(step), std::log10(std::clamp(loss, 1e-30, 1e30)));
  };
  QList<QPointF> training;
  QList<QPointF> validation;
  for (const learn::TrainingRecord& record : history) {
    training.append(point(record.step, record.training_loss));
    validation.append(point(record.step, record.validation_loss));
  }
  _training->replace(training);
  _validation->replace(validation);
  if (history.empty())
    return;

  _best->replace(QList{std::ranges::min(validation, {}, &QPointF::y)});
  const auto [lowest, highest] = std::ranges::minmax(training + validation, {}, &QPointF::y);
  set_decades(static_cast<int>(std::floor(lowest.y())),
              static_cast<int>(std::floor(highest.y())) + 1);
  _steps->setRange(0, std::max(validation.back().x(), 20.0));
  _steps->setTickCount(7);
  _steps->applyNiceNumbers();
}

void TrainingChart::drawForeground(QPainter* painter, const QRectF& /*rect*/) {
  if (chart()->isVisible())
    return;
  painter->fillRect(sceneRect(), palette().base());
  painter->setPen(palette().placeholderText().color());
  painter->drawText(sceneRect(), Qt::AlignCenter, tr("The losses appear here during training."));
}

} // namespace rbno::ui
