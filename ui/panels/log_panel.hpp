#pragma once

#include "ui/jobs/workspace.hpp"

#include <QWidget>

namespace rbno::ui {

/// The progress of a run, above a log of what has happened.
class LogPanel : public QWidget {
public:
  explicit LogPanel(const Workspace& workspace);
};

/// What is being worked on, and how far it has come.
QString describe_activity(const Workspace& workspace);

/// Such as "42%, 12 s left".
QString describe_progress(const pipeline::Status& status);

} // namespace rbno::ui
