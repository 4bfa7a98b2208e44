#pragma once

#include "ui/views/view.hpp"

#include <QChartView>

namespace rbno::ui {

/// Shows a Chart. Clicks pick the dots or bars of its first series.
class ChartView : public QChartView, public View {
  Q_OBJECT

public:
  /// @param placeholder What to say while the chart has no series
  ChartView(const QString& name, QString placeholder);

  void show_chart(Chart chart);
  [[nodiscard]] const Chart& shown() const { return _chart; }
  /// Where a point of the first series is in the widget.
  [[nodiscard]] QPoint position_of(int point) const;
  [[nodiscard]] std::optional<Picture> picture() const override;

Q_SIGNALS:
  void picked(int point);

protected:
  void drawForeground(QPainter* painter, const QRectF& rect) override;
  void showEvent(QShowEvent* event) override;
  void changeEvent(QEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;

private:
  void redraw();
  [[nodiscard]] std::optional<int> point_at(const QPoint& position) const;

  Chart _chart;
  QString _placeholder;
};

} // namespace rbno::ui
