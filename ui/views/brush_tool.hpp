#pragma once

#include "ui/views/probe_tool.hpp"

namespace rbno::ui {

/// Paints on the part with a round brush. Without one, it is a probe.
class BrushTool : public ProbeTool {
  Q_OBJECT

public:
  /// @param strength What a dab adds at its centre; 0 for no brush
  void set_strength(double strength) { _strength = strength; }
  /// In the part's units.
  void set_radius(double radius) { _radius = radius; }

  /// What a dab adds at each site.
  [[nodiscard]] Vector dab(const Points& sites, const Point& centre) const;

  bool press(const Pointer& pointer) override;
  void move(const Pointer& pointer) override;
  void release(const Pointer& pointer) override;
  void cancel() override { _last_dab.reset(); }
  bool double_click() override;
  void leave() override;
  [[nodiscard]] Qt::CursorShape cursor() const override;
  void paint(QPainter& painter, const Viewport& viewport, const Panel& panel,
             const Theme& theme) const override;

Q_SIGNALS:
  /// At even steps along a stroke.
  void dabbed(const rbno::Point& centre);

private:
  double _strength = 0;
  double _radius = 1;
  std::optional<Point> _under_mouse;
  std::optional<Point> _last_dab; ///< During a stroke
  Viewport _viewport;
};

} // namespace rbno::ui
