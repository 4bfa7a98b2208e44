#include "ui/views/chart_view.hpp"

#include "ui/scene/marks.hpp"

#include <QMetaMethod>
#include <QMouseEvent>

namespace rbno::ui {

ChartView::ChartView(const QString& name, QString placeholder)
    : _placeholder(std::move(placeholder)) {
  setObjectName(name);
  setRenderHint(QPainter::Antialiasing);
  setFrameShape(QFrame::NoFrame);
  setMinimumSize(200, 150);
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  setMouseTracking(true);
}

void ChartView::show_chart(Chart chart) {
  if (chart == _chart)
    return;
  _chart = std::move(chart);
  redraw();
}

void ChartView::redraw() {
  if (!isVisible())
    return;
  draw_chart(*chart(), _chart, Theme::current(), font(), size().expandedTo({350, 250}));
  viewport()->update();
}

std::optional<Picture> ChartView::picture() const {
  return _chart.is_empty() ? std::nullopt : std::optional<Picture>(_chart);
}

void ChartView::drawForeground(QPainter* painter, const QRectF& /*rect*/) {
  if (!_chart.is_empty())
    return;
  painter->fillRect(sceneRect().adjusted(-2, -2, 2, 2), Theme::current().canvas);
  painter->setPen(Theme::current().quiet);
  painter->drawText(sceneRect().adjusted(30, 0, -30, 0), Qt::AlignCenter | Qt::TextWordWrap,
                    _placeholder);
}

void ChartView::showEvent(QShowEvent* event) {
  QChartView::showEvent(event);
  redraw();
}

void ChartView::changeEvent(QEvent* event) {
  QChartView::changeEvent(event);
  if (event->type() == QEvent::StyleChange)
    redraw();
}

QPoint ChartView::position_of(int point) const {
  const QPointF value = _chart.series.front().points[point];
  return mapFromScene(chart()->mapToScene(
      chart()->mapToPosition({_chart.x.place(value.x()), _chart.y.place(value.y())})));
}

std::optional<int> ChartView::point_at(const QPoint& position) const {
  if (_chart.series.empty() || chart()->series().empty())
    return std::nullopt;
  const Series& series = _chart.series.front();
  const QPointF value = chart()->mapToValue(chart()->mapFromScene(mapToScene(position)));
  std::optional<int> nearest;
  double least = 10;
  for (int i = 0; i < series.points.size(); ++i) {
    const QPointF& point = series.points[i];
    if (series.style == Series::Style::bars &&
        std::abs(value.x() - point.x()) <= series.bar_width / 2 && point.y() > 0 &&
        value.y() >= 0 && position.y() > position_of(i).y() - least)
      return i;
    if (series.style == Series::Style::dots && length_of(position_of(i) - position) < least) {
      least = length_of(position_of(i) - position);
      nearest = i;
    }
  }
  return nearest;
}

void ChartView::mouseMoveEvent(QMouseEvent* event) {
  const bool is_heard = isSignalConnected(QMetaMethod::fromSignal(&ChartView::picked));
  viewport()->setCursor(is_heard && point_at(event->pos()) ? Qt::PointingHandCursor
                                                           : Qt::ArrowCursor);
}

void ChartView::mouseReleaseEvent(QMouseEvent* event) {
  if (const std::optional<int> point = point_at(event->pos());
      point && event->button() == Qt::LeftButton)
    Q_EMIT picked(*point);
}

} // namespace rbno::ui
