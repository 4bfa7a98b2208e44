#pragma once

#include "ui/editor/boundary_tool.hpp"
#include "ui/pages/page.hpp"

namespace rbno::ui {

/// The equation, its sources and its boundary conditions.
class BoundariesPage : public Page {
public:
  explicit BoundariesPage(Workspace& workspace);

  void reveal(const Fault& fault) override;

protected:
  [[nodiscard]] std::string outline() const override;
  void build(Form& form) override;
  void update_views() override;
  [[nodiscard]] QString advice() const override;

private:
  void build_physics(Form& form);
  void build_point_sources(Form& form);
  void build_selection(Form& form);
  void build_groups(Form& form);
  void build_group(Form& form);
  void build_splits(Form& form);
  void choose_group(int group);
  [[nodiscard]] Segments lost() const;

  BoundaryTool _tool;
  FigureView* _view;
  QAction* _split;
  int _group = -1; ///< The one whose rows are shown
};

} // namespace rbno::ui
