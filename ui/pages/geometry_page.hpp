#pragma once

#include "ui/editor/sketch_tool.hpp"
#include "ui/pages/page.hpp"

namespace rbno::ui {

class GeometryPage : public Page {
public:
  /// @param import Asks for a part's file
  GeometryPage(Workspace& workspace, QAction* import);

  void reveal(const Fault& fault) override;

protected:
  [[nodiscard]] std::string outline() const override;
  void build(Form& form) override;
  void update_views() override;
  [[nodiscard]] QString advice() const override;

private:
  void add_tools();
  void build_sketch(Form& form);
  void build_mesh(Form& form);
  [[nodiscard]] bool is_sketch() const { return settings().text("geometry.type") == "sketch"; }

  QAction* _import;
  SketchTool _tool;
  FigureView* _view;
  QList<QAction*> _kinds; ///< Select, and then one for each ShapeKind
  QAction* _snap = nullptr;
  QAction* _edges = nullptr;
};

} // namespace rbno::ui
