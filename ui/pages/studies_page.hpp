#pragma once

#include "ui/export/report.hpp"
#include "ui/pages/page.hpp"
#include "ui/panels/progress_line.hpp"
#include "ui/views/chart_view.hpp"

class QTabBar;
class QTableWidget;

namespace rbno::ui {

/// One study at a time: its settings, its progress, its charts and its table.
class StudiesPage : public Page {
public:
  /// @param exporter The window's command to export
  StudiesPage(Workspace& workspace, QAction* exporter);

  /// The tables of the study that is shown, by file name.
  [[nodiscard]] Files files() const;

protected:
  [[nodiscard]] std::string outline() const override;
  void build(Form& form) override;
  void update_views() override;
  [[nodiscard]] QString advice() const override;

private:
  /// Whether the study gives each network the usual time, unless told another.
  [[nodiscard]] bool has_usual_time() const;
  [[nodiscard]] study::Kind kind() const;
  [[nodiscard]] std::shared_ptr<const study::Result> result() const;
  [[nodiscard]] QWidget* make_commands(QAction* exporter);
  void build_options(Form& form);
  void show_progress();
  void show_result();

  QTabBar* _tabs;
  QAction* _run = nullptr;
  QAction* _stop = nullptr;
  QAction* _export = nullptr;
  ProgressLine* _progress;
  QLabel* _nothing;
  QWidget* _charts;
  QList<ChartView*> _views;
  QTableWidget* _table;
  std::shared_ptr<const study::Result> _shown;
};

} // namespace rbno::ui
