#pragma once

#include "ui/editor/segment_picker.hpp"
#include "ui/jobs/inspector.hpp"

namespace rbno::ui {

/// Places quantities by clicking: on a point, on a region or on a segment of the boundary.
class QuantityTool : public QObject, public Tool {
  Q_OBJECT

public:
  QuantityTool(Document& document, const Inspector& inspector);

  /// What a click adds: `point`, `mean`, `max`, `flux`, or nothing if empty.
  void set_type(std::string type) { _type = std::move(type); }
  [[nodiscard]] const std::string& type() const { return _type; }
  /// The quantity that is being edited; past the end if there is none.
  [[nodiscard]] int selected() const;
  void select(int quantity);

  bool press(const Pointer& pointer) override;
  void move(const Pointer& pointer) override;
  void release(const Pointer& pointer) override;
  void cancel() override { _anchor.reset(); }
  void click(const Pointer& pointer) override;
  bool key(Qt::Key key) override;
  void leave() override;
  [[nodiscard]] Qt::CursorShape cursor() const override;
  void paint(QPainter& painter, const Viewport& viewport, const Panel& panel,
             const Theme& theme) const override;

Q_SIGNALS:
  void selection_changed();

private:
  /// Where a click would put a quantity, in its keys, and what to call that.
  struct Aim {
    Json place;
    QString text;
    std::optional<Point> point;
  };

  [[nodiscard]] std::optional<Aim> aim_at_point(const Pointer& pointer) const;
  [[nodiscard]] std::optional<Aim> aim_at_region(const Pointer& pointer) const;
  [[nodiscard]] std::optional<Aim> aim_at_segment(const Pointer& pointer) const;
  [[nodiscard]] std::optional<Aim> aim_at_region_or_segment(const Pointer& pointer) const;
  [[nodiscard]] bool takes_regions() const { return _type == "mean" || _type == "max"; }
  void add(Json place);
  /// Adds a segment to the selected quantity or takes it out, if that is of the tool's type.
  [[nodiscard]] bool toggle_segment(const std::string& segment);

  Document& _document;
  const Inspector& _inspector;
  std::shared_ptr<const Part> _part;
  SegmentPicker _picker;
  std::string _type;
  int _selected = 0;
  std::optional<Aim> _aim;
  QPointF _mouse;
  std::optional<QPointF> _anchor; ///< Of a box that is being dragged
};

} // namespace rbno::ui
