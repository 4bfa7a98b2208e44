#pragma once

#include "ui/jobs/run_relay.hpp"

#include <QChartView>

class QCategoryAxis;
class QLineSeries;
class QScatterSeries;
class QValueAxis;

namespace rbno::ui {

/// The training and validation losses on a logarithmic axis, with the best checkpoint marked.
class TrainingChart : public QChartView {
  Q_OBJECT

public:
  explicit TrainingChart(QWidget* parent = nullptr);

  /// An empty history clears the chart.
  void show_history(const History& history);

protected:
  void drawForeground(QPainter* painter, const QRectF& rect) override;

private:
  void set_decades(int lowest, int highest);

  QLineSeries* _training;
  QLineSeries* _validation;
  QScatterSeries* _best;
  QValueAxis* _steps;
  QCategoryAxis* _losses;
};

} // namespace rbno::ui
