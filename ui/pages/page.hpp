#pragma once

#include "ui/export/offer.hpp"
#include "ui/panels/form.hpp"
#include "ui/panels/tools.hpp"

#include <QTimer>

class QVBoxLayout;

namespace rbno::ui {

/// One step. The widget itself holds the views, above a line of advice or the step's first fault;
/// the window puts its form beside it. It refreshes only while it is shown.
class Page : public QWidget {
public:
  Page(Workspace& workspace, Step step);

  /// Whoever takes it owns it.
  [[nodiscard]] Form* form() const { return _form; }
  /// Selects whatever the fault is about.
  virtual void reveal(const Fault& /*fault*/) {}
  /// What it can export beside its views.
  [[nodiscard]] virtual std::vector<Offer> offers() const { return {}; }

protected:
  /// As Form::refresh() takes them.
  [[nodiscard]] virtual std::string outline() const { return {}; }
  virtual void build(Form& form) = 0;
  virtual void update_views() = 0;
  /// What the user can do here.
  [[nodiscard]] virtual QString advice() const = 0;

  void refresh_soon() { _timer.start(); }
  void showEvent(QShowEvent* event) override;

  /// Puts a widget beneath those so far.
  void add(QWidget* widget, int stretch = 0);
  /// A view that starts afresh with each project.
  [[nodiscard]] FigureView* make_view(const QString& name);
  /// For a view whose figure cannot be made yet.
  void show_obstacle(FigureView& view) const;
  /// Why there is nothing to show yet: the earliest step that has a fault.
  [[nodiscard]] QString obstacle() const;
  /// For a page that needs a finished run: what to show in place of it, and the advice.
  [[nodiscard]] QString why_no_results() const;
  [[nodiscard]] QString how_to_get_results() const;

  [[nodiscard]] Workspace& workspace() const { return _workspace; }
  [[nodiscard]] const Settings& settings() const { return _workspace.settings(); }
  [[nodiscard]] const Findings& findings() const { return _workspace.findings(); }
  [[nodiscard]] int dimension() const { return _workspace.inspector.dimension(); }
  [[nodiscard]] bool has_fault(const std::string& key) const;

private:
  void refresh();

  Workspace& _workspace;
  Step _step;
  Form* _form;
  QVBoxLayout* _layout;
  QLabel* _banner;
  QTimer _timer;
};

} // namespace rbno::ui
