#pragma once

#include "ui/pages/page.hpp"

namespace rbno::ui {

/// The discretisation, the samples, the basis and the network, with what a run will cost.
class ElementsPage : public Page {
public:
  explicit ElementsPage(Workspace& workspace);

protected:
  [[nodiscard]] std::string outline() const override;
  void build(Form& form) override;
  void update_views() override;
  [[nodiscard]] QString advice() const override;

private:
  void build_effort(Form& form);
  void build_elements(Form& form);
  void build_basis(Form& form);
  void build_loss(Form& form);
  /// As project::loss_of() has it, for settings that may be faulty; or because the run has it.
  [[nodiscard]] bool has_paper_loss() const;

  FigureView* _view;
  QList<QLabel*> _costs; ///< Unknowns, time, memory and disk
};

} // namespace rbno::ui
