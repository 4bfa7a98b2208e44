#pragma once

#include <QColor>
#include <vtkColorTransferFunction.h>
#include <vtkSmartPointer.h>

#include <vector>

namespace rbno::ui {

/// A range of values and their colours.
class ColourScale {
public:
  ColourScale() : ColourScale(sequential(0, 1)) {}
  /// Viridis, whose lightness rises evenly.
  static ColourScale sequential(double low, double high);
  /// Blue to red, with zero in the neutral middle.
  static ColourScale diverging(double largest);

  /// 0 at the low end and 1 at the high end.
  [[nodiscard]] double position(double value) const { return (value - _low) / (_high - _low); }
  [[nodiscard]] QColor colour_at(double position) const;
  /// Round values within the range, at most about `count`.
  [[nodiscard]] std::vector<double> ticks(int count) const;
  /// From positions to colours.
  [[nodiscard]] vtkColorTransferFunction* colours() const { return _colours; }

private:
  ColourScale(double low, double high);

  double _low;
  double _high;
  vtkSmartPointer<vtkColorTransferFunction> _colours;
};

} // namespace rbno::ui
