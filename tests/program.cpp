#include "program.hpp"

namespace rbno::test {

Outcome finish(QProcess& process) {
  process.waitForFinished(-1);
  return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
          process.readAllStandardOutput().toStdString(),
          process.readAllStandardError().toStdString()};
}

Outcome execute(const QString& program, const QStringList& arguments) {
  QProcess process;
  process.start(program, arguments);
  return finish(process);
}

QStringList as_options(const std::vector<std::string>& overrides) {
  QStringList options;
  for (const std::string& setting : overrides)
    options << "--set" << QString::fromStdString(setting);
  return options;
}

} // namespace rbno::test
