#pragma once

#include "ui/scene/ticks.hpp"

#include <QColor>

#include <array>

namespace rbno::ui {

/// A range of values and their colours.
class ColourScale {
public:
  using Table = std::array<QRgb, 256>;

  /// Viridis, whose lightness rises evenly.
  static ColourScale sequential(double low, double high);
  /// Viridis over the logarithm. Values below `low`, which must be positive, take its colour.
  static ColourScale logarithmic(double low, double high);
  /// Blue to red, with zero in the neutral middle.
  static ColourScale diverging(double largest);

  /// 0 at the low end and 1 at the high end.
  [[nodiscard]] double position(double value) const;
  [[nodiscard]] QColor colour_at(double position) const;
  [[nodiscard]] Ticks ticks(int count) const;
  [[nodiscard]] const Table& table() const { return *_table; }

private:
  ColourScale(double low, double high, const Table& table);

  double _low;
  double _high;
  bool _is_logarithmic = false;
  const Table* _table;
};

} // namespace rbno::ui
