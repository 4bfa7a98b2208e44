#pragma once

#include "ui/pages/page.hpp"
#include "ui/views/chart_view.hpp"

namespace rbno::ui {

/// The named numbers that formulas may use, and how each is distributed.
class ParametersPage : public Page {
public:
  explicit ParametersPage(Workspace& workspace);

  void reveal(const Fault& fault) override;

protected:
  [[nodiscard]] std::string outline() const override;
  void build(Form& form) override;
  void update_views() override;
  [[nodiscard]] QString advice() const override;

private:
  /// The one whose rows are shown; -1 if there is none.
  [[nodiscard]] int selected() const;
  void select(int parameter);
  void build_parameter(Form& form);
  [[nodiscard]] QString describe_uses() const;

  ChartView* _chart;
  int _selected = 0;
};

} // namespace rbno::ui
