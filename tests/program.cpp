#include "program.hpp"

namespace rbno::test {

Outcome finish(QProcess& process) {
  process.waitForFinished(-1);
  return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
          process.readAllStandardOutput().toStdString(),
          process.readAllStandardError().toStdString()};
}

Outcome execute(const QString& program, const QStringList& arguments,
                const QProcessEnvironment& environment) {
  QProcess process;
  process.setProcessEnvironment(environment);
  process.start(program, arguments);
  return finish(process);
}

QProcessEnvironment german_environment(const QString& folder) {
  const QString name = "de_DE.UTF-8";
  execute("localedef", {"-i", "de_DE", "-f", "UTF-8", folder + '/' + name});
  QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
  environment.insert("LOCPATH", folder);
  environment.insert("LC_ALL", name);
  if (execute("locale", {"decimal_point"}, environment).output != ",\n")
    throw std::runtime_error("cannot make a German locale. Install the package locales.");
  return environment;
}

QStringList as_options(const std::vector<std::string>& overrides) {
  QStringList options;
  for (const std::string& setting : overrides)
    options << "--set" << QString::fromStdString(setting);
  return options;
}

} // namespace rbno::test
