#pragma once

// A chart as plain data, which the window and the exports turn into Qt's.

#include "ui/theme/theme.hpp"

#include <QFont>
#include <QList>
#include <QPointF>

class QChart;

namespace rbno::ui {

struct Axis {
  QString title;
  bool is_logarithmic = false;
  bool is_whole = false; ///< It counts something

  /// Where a value lies along the QChart's axis.
  [[nodiscard]] double place(double value) const;

  bool operator==(const Axis&) const = default;
};

struct Series {
  enum class Style {
    line, ///< Broken at each y that is not a number
    dashes,
    dots,
    mark, ///< Large dots
    bars, ///< At their centres
  };

  QString name; ///< Empty to keep it out of the legend
  Style style = Style::line;
  int colour = 0; ///< One of the theme's series, or -1 for its quiet colour
  QList<QPointF> points;
  double bar_width = 0;

  /// Exact: Qt takes all very small points for equal.
  bool operator==(const Series& other) const;
};

struct Chart {
  QString name; ///< Fit for a file
  QString title;
  Axis x;
  Axis y;
  std::vector<Series> series;

  bool operator==(const Chart&) const = default;
};

/// Replaces all that `target` shows.
void draw_chart(QChart& target, const Chart& chart, const Theme& theme, const QFont& font,
                QSizeF size);

/// One row for each point: the series, x and y.
QByteArray to_csv(const Chart& chart);

} // namespace rbno::ui
