#include "ui/main_window.hpp"

#include "ui/panels/labels.hpp"
#include "ui/panels/sample_panel.hpp"
#include "ui/panels/side_panel.hpp"
#include "ui/views/training_chart.hpp"

#include <QCloseEvent>
#include <QFileDialog>
#include <QMenuBar>
#include <QScrollArea>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolBar>
#include <QVBoxLayout>

namespace rbno::ui {

using Activity = Document::Activity;

MainWindow::MainWindow()
    : _error(plain_label()), _pages(new QStackedWidget), _empty_page(quiet_label()) {
  setWindowIcon(QIcon(":/icons/rbno.svg"));
  resize(1280, 720);
  add_actions();

  _error->setObjectName("error");
  _error->setWordWrap(true);
  _error->setTextInteractionFlags(Qt::TextSelectableByMouse);
  _error->setStyleSheet("background: #fde7e4; color: #7a1a10; padding: 10px 12px;");
  _error->hide();
  _empty_page->setAlignment(Qt::AlignCenter);
  _pages->addWidget(_empty_page);
  _pages->addWidget(make_workspace());
  setCentralWidget(new QWidget);
  auto* layout = new QVBoxLayout(centralWidget());
  layout->setContentsMargins(0, 0, 0, 0);
  layout->setSpacing(0);
  layout->addWidget(_error);
  layout->addWidget(_pages, 1);

  connect(&_document, &Document::opened, this, &MainWindow::show_opened);
  connect(&_document, &Document::activity_changed, this, &MainWindow::show_activity);
  connect(&_document, &Document::failed, this, [this](const QString& message) {
    _error->setText(message);
    _error->show();
  });
  connect(&_document.relay(), &RunRelay::noted, this,
          [this](const QString& note) { statusBar()->showMessage(note); });
  show_activity();
}

void MainWindow::add_actions() {
  QMenu* file = menuBar()->addMenu(tr("&File"));
  QMenu* run = menuBar()->addMenu(tr("&Run"));
  QToolBar* tools = addToolBar(tr("Tools"));
  tools->setMovable(false);
  tools->setIconSize({18, 18});
  tools->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  tools->toggleViewAction()->setVisible(false);
  const auto add = [&](QMenu* menu, const QString& name, const QString& text,
                       const QKeySequence& keys, const QString& tip) {
    QAction* action = menu->addAction(QIcon(":/icons/" + name + ".svg"), text, keys);
    action->setObjectName(name);
    action->setToolTip(tr("%1 (%2)").arg(tip, keys.toString(QKeySequence::NativeText)));
    tools->addAction(action);
    return action;
  };
  _open = add(file, "open", tr("&Open…"), QKeySequence::Open, tr("Open a project file"));
  _reload = add(file, "reload", tr("&Reload"), Qt::Key_F5, tr("Read the project file again"));
  tools->addSeparator();
  _run = add(run, "run", tr("&Run"), Qt::CTRL | Qt::Key_R, tr("Do the stages that are not done"));
  _stop = add(run, "stop", tr("&Stop"), Qt::Key_Escape, tr("Stop, and keep the work so far"));
  file->addSeparator();
  file->addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close);

  connect(_open, &QAction::triggered, this, &MainWindow::choose_project);
  connect(_reload, &QAction::triggered, this, [this] { _document.open(_document.source()); });
  connect(_run, &QAction::triggered, &_document, &Document::run);
  connect(_stop, &QAction::triggered, &_document, &Document::stop);
}

QWidget* MainWindow::make_workspace() {
  auto* chart = new TrainingChart;
  chart->setFrameShape(QFrame::NoFrame);
  connect(&_document.relay(), &RunRelay::trained, chart, &TrainingChart::show_history);
  connect(&_document, &Document::opened, chart, [chart] { chart->show_history({}); });
  connect(&_document, &Document::results_ready, chart,
          [this, chart] { chart->show_history(_document.results()->history); });

  auto* views = new QSplitter(Qt::Vertical);
  views->addWidget(new SamplePanel(_document));
  views->addWidget(chart);
  views->setSizes({600, 400});
  auto* side = new QScrollArea;
  side->setWidget(new SidePanel(_document));
  side->setWidgetResizable(true);
  side->setFrameShape(QFrame::NoFrame);
  side->setMinimumWidth(44 * fontMetrics().averageCharWidth());
  auto* workspace = new QSplitter;
  workspace->addWidget(side);
  workspace->addWidget(views);
  workspace->setStretchFactor(1, 1);
  workspace->setChildrenCollapsible(false);
  return workspace;
}

void MainWindow::choose_project() {
  const std::string folder = _document.is_open() ? _document.source().file.parent_path() : "";
  const QString file = QFileDialog::getOpenFileName(
      this, tr("Open a project"), QString::fromStdString(folder), tr("Projects (*.json)"));
  if (!file.isEmpty())
    _document.open({file.toStdString()});
}

void MainWindow::show_opened() {
  setWindowTitle(QString::fromStdString(_document.source().file.filename().string()));
  _pages->setCurrentIndex(1);
  QStringList notes;
  for (const std::string& note : _document.subject().mesh().notes)
    notes.append(QString::fromStdString(note));
  statusBar()->showMessage(notes.join(' '));
}

void MainWindow::show_activity() {
  const Activity activity = _document.activity();
  const bool is_idle = activity == Activity::idle;
  _open->setEnabled(is_idle);
  _reload->setEnabled(is_idle && _document.is_open());
  _run->setEnabled(is_idle && _document.is_open());
  _stop->setEnabled(activity == Activity::running);
  _empty_page->setText(is_idle ? tr("Open a project file to begin.") : tr("Opening…"));
  setCursor(activity == Activity::opening || activity == Activity::stopping ? Qt::BusyCursor
                                                                            : Qt::ArrowCursor);
  if (activity == Activity::opening || activity == Activity::running) {
    _error->hide();
    statusBar()->clearMessage();
  }
  if (is_idle && _is_closing)
    close();
}

void MainWindow::closeEvent(QCloseEvent* event) {
  _is_closing = _document.activity() != Activity::idle;
  event->setAccepted(!_is_closing);
  _document.stop();
}

} // namespace rbno::ui
