#pragma once

#include <QString>

#include <vector>

namespace rbno::ui {

struct Tick {
  double value = 0;
  QString label;
};

struct Ticks {
  std::vector<Tick> ticks;
  /// A power of ten that the labels leave out, such as " (×10⁻⁶)", to follow the axis's title.
  QString factor;
};

/// The least of 1, 2 and 5 times a power of ten that is not below `least`.
double round_step(double least);

/// At most about `count` round values from `low` to `high`.
Ticks linear_ticks(double low, double high, int count);
Ticks logarithmic_ticks(double low, double high, int count);

/// With a true minus sign, and powers of ten written out.
QString format_number(double value, int digits = 4);
/// The same, always with a power of ten.
QString format_power(double value, int digits);

} // namespace rbno::ui
