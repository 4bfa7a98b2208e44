#pragma once

// A chart as plain data, which the window and the exports turn into Qt's.

#include "ui/theme/theme.hpp"

#include "rbno/base/arrays.hpp"

#include <QFont>
#include <QList>
#include <QPointF>
#include <QStringList>

#include <memory>
#include <optional>

class QChart;

namespace rbno::ui {

struct Axis {
  QString title;
  bool is_logarithmic = false;
  bool is_whole = false; ///< It counts something
  QStringList names;     ///< Of the places 0, 1, ... down a vertical axis, in place of numbers

  /// Where a value lies along the QChart's axis.
  [[nodiscard]] double place(double value) const;

  bool operator==(const Axis&) const = default;
};

struct Series {
  enum class Style {
    line, ///< Broken at each y that is not a number
    dashes,
    dots,
    mark,   ///< Large dots
    bars,   ///< At their centres
    joined, ///< A line with a dot at each point
  };

  QString name; ///< Empty to keep it out of the legend
  Style style = Style::line;
  int colour = 0; ///< One of the theme's series, or -1 for its quiet colour
  QList<QPointF> points;
  double bar_width = 0;

  /// Exact: Qt takes all very small points for equal.
  bool operator==(const Series& other) const;
};

/// A square matrix as a picture, with its first row at the top.
struct HeatMap {
  std::shared_ptr<const Matrix> values;
  /// The rows and columns that it stands for.
  double first = 0;
  double size = 1;
  bool is_pattern = false; ///< It shows only which entries are not zero

  bool operator==(const HeatMap&) const = default;
};

struct Chart {
  QString name; ///< Fit for a file
  QString title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  std::optional<HeatMap> map; ///< In place of series

  [[nodiscard]] bool is_empty() const { return series.empty() && !map; }
  bool operator==(const Chart&) const = default;
};

/// Replaces all that `target` shows.
void draw_chart(QChart& target, const Chart& chart, const Theme& theme, const QFont& font,
                QSizeF size);

/// One row for each point: the series, x and y. For a map, the column, row and value of each
/// entry that is not zero.
QByteArray to_csv(const Chart& chart);

} // namespace rbno::ui
