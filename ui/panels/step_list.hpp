#pragma once

#include "ui/jobs/workspace.hpp"

#include <QListWidget>

namespace rbno::ui {

QString step_title(Step step);

/// The steps in order, each with a few words on how it stands.
class StepList : public QListWidget {
public:
  explicit StepList(const Workspace& workspace);

  /// Where an item keeps those words.
  static constexpr int status_role = Qt::UserRole;

private:
  void show_statuses();
  [[nodiscard]] QString status_of(Step step) const;

  const Workspace& _workspace;
};

} // namespace rbno::ui
