#pragma once

// Other programs, as a script sees them.

#include <QProcess>
#include <nlohmann/json.hpp>

/// QCOMPARE would take a JSON value for anything that it converts to.
#define COMPARE_JSON(actual, expected) QCOMPARE((actual).dump(), nlohmann::json(expected).dump())

namespace rbno::test {

struct Outcome {
  int status; ///< -1 after a signal
  std::string output;
  std::string errors;

  [[nodiscard]] nlohmann::json json() const { return nlohmann::json::parse(output); }
};

/// Waits for the end of a process.
Outcome finish(QProcess& process);

Outcome execute(const QString& program, const QStringList& arguments,
                const QProcessEnvironment& environment = QProcessEnvironment::systemEnvironment());

/// The environment of a user whose numbers have a decimal comma.
/// @param folder Where the locale is compiled
QProcessEnvironment german_environment(const QString& folder);

/// `--set` before each.
QStringList as_options(const std::vector<std::string>& overrides);

} // namespace rbno::test
