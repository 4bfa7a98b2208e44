#pragma once

#include <QWidget>

#include <optional>

class QLabel;
class QProgressBar;

namespace rbno::ui {

/// A line of status and a bar, for a tool bar.
class ProgressLine : public QWidget {
public:
  /// @param name That of the status
  explicit ProgressLine(const QString& name);

  /// @param fraction Nothing hides the bar
  void show_status(const QString& status, std::optional<double> fraction = {});

private:
  QLabel* _status;
  QProgressBar* _bar;
};

} // namespace rbno::ui
