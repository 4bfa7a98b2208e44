#include "ui/main_window.hpp"

#include "rbno/base/parallel.hpp"

#include <QApplication>
#include <QCommandLineParser>

#include <clocale>

int main(int argc, char** argv) {
  rbno::retain_freed_memory();
  const QApplication application(argc, argv);
  // Qt has just adopted the user's locale, whose decimal comma would break C libraries.
  std::setlocale(LC_NUMERIC, "C");
  QApplication::setApplicationName("rbno-studio");
  QApplication::setApplicationDisplayName("RBNO Studio");
  QApplication::setApplicationVersion(RBNO_VERSION);

  QCommandLineParser parser;
  parser.setApplicationDescription(
      "Trains and inspects neural surrogates that report their own error.");
  parser.addHelpOption();
  parser.addVersionOption();
  parser.addPositionalArgument("project", "The project file to open.", "[PROJECT]");
  parser.addOptions({{"dir", "The run folder (default: NAME.run beside NAME.json).", "DIR"},
                     {"set", "Override a setting, such as geometry.cells=[64,64].", "KEY=JSON"}});
  if (!parser.parse(QApplication::arguments())) {
    qCritical("rbno-studio: %s Add --help for the usage.", qUtf8Printable(parser.errorText()));
    return 2;
  }
  parser.process(application);

  rbno::ui::MainWindow window;
  window.show();
  if (const QStringList files = parser.positionalArguments(); !files.empty()) {
    rbno::ui::Source source{files.front().toStdString(), parser.value("dir").toStdString()};
    for (const QString& assignment : parser.values("set"))
      source.overrides.push_back(assignment.toStdString());
    window.document().open(source);
  }
  return QApplication::exec();
}
