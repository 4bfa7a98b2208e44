#include "program.hpp"
#include "support.hpp"

#include "rbno/project/document.hpp"

#include <QDir>
#include <QRegularExpression>

namespace rbno::test {

/// The README, the pages of docs/, the manual page and the completion, against the programs.
class ManualTest : public QObject {
  Q_OBJECT

  static QString text_of(const std::string& file) {
    return QString::fromStdString(read_bytes(source_path(file)));
  }

  static QStringList matches(const QString& text, const QString& pattern) {
    QStringList found;
    for (const QRegularExpressionMatch& match :
         QRegularExpression(pattern, QRegularExpression::MultilineOption).globalMatch(text))
      found.append(match.captured(1));
    return found;
  }

  static std::vector<std::string> pages() {
    std::vector<std::string> files{"README.md", "CONTRIBUTING.md"};
    for (const QString& name : QDir(source_path("docs").c_str()).entryList({"*.md"}))
      files.push_back("docs/" + name.toStdString());
    return files;
  }

  static QStringList commands() {
    return matches(QString::fromStdString(execute(RBNO_PROGRAM, {"--help"}).output),
                   R"(^  ([a-z]+)  )");
  }

  /// What Bash offers for the last of the words.
  static QStringList completions(const QStringList& words) {
    const QString script =
        R"(source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _rbno "$1"; echo "${COMPREPLY[@]}")";
    return QString::fromStdString(
               execute("bash", QStringList{"-c", script,
                                           source_path("packaging/desktop/rbno.bash").c_str()} +
                                   words)
                   .output)
        .simplified()
        .split(' ');
  }

  /// Copies a project of the source tree, shrunk to a run of a second.
  static void copy_shrunk(const Scratch& scratch, const std::string& name, const std::string& to) {
    nlohmann::json document = project::read_document(source_path("projects/" + name + ".json"));
    Overrides overrides =
        tiny({"elements.reference_order=1", "training.steps=20", "samples.test=100"});
    if (!document["geometry"].contains("cells"))
      overrides.front() =
          "geometry.mesh_size=" + std::to_string(3 * document["geometry"].value("mesh_size", 0.0));
    for (const std::string& assignment : overrides)
      project::apply_override(document, assignment);
    std::ignore = scratch.write(to, document.dump());
  }

private Q_SLOTS:
  /// In the order of each page, on shrunk projects.
  void everyCommandWorks() {
    const Scratch scratch;
    std::filesystem::create_directories(scratch.path("projects"));
    std::filesystem::create_directory_symlink(source_path("docs"), scratch.path("docs"));
    for (const std::string name : {"example", "bridge", "heat", "darcy", "elasticity"})
      copy_shrunk(scratch, name, "projects/" + name + ".json");
    // What the text has the user make.
    copy_shrunk(scratch, "darcy", "plate.json");
    nlohmann::json plate = project::read_document(scratch.path("plate.json"));
    project::apply_override(plate, "geometry.size=[2,1]");
    std::ignore = scratch.write("plate.json", plate.dump());
    std::ignore = scratch.write("wells.csv", "x,y,k\n0.1,0.1,1\n0.9,0.2,2\n0.5,0.9,3\n");
    std::ignore = scratch.write("winter.csv", "case,outdoors,k_joint\nno break,-10,2.3\n");
    const auto shell = [&](const QString& line) {
      return execute("bash", {"-c",
                              R"(cd "$0"; rbno() { "$program" "$@"; }; program=$1; python=$2
                                       python3() { "$python" "$@"; }; )" +
                                  line,
                              scratch.path("").c_str(), RBNO_PROGRAM, RBNO_PYTHON});
    };
    QCOMPARE(shell("rbno run plate.json && rbno run projects/darcy.json").status, 0);

    int count = 0;
    for (const std::string& page : pages()) {
      for (const QString& line :
           matches(text_of(page), R"(^(?:build/bin/)?((?:rbno |python3 docs/).*)$)")) {
        // The cuda build has tests of its own.
        const Outcome outcome = shell(QString(line).replace("--device cuda", "--until pod"));
        QVERIFY2(outcome.status == 0, (line.toStdString() + ": " + outcome.errors).c_str());
        ++count;
      }
    }
    QCOMPARE_GT(count, 15);
  }

  void everyLinkLeadsSomewhere() {
    for (const std::string& page : pages()) {
      for (const QString& link : matches(text_of(page), R"(\]\((?!http)([^)]+)\))")) {
        const QStringList parts = link.split('#');
        const std::string target =
            parts[0].isEmpty()
                ? page
                : std::filesystem::path(page).replace_filename(parts[0].toStdString()).string();
        QVERIFY2(std::filesystem::exists(source_path(target)), qPrintable(link));
        if (parts.size() == 1)
          continue;
        const QStringList anchors = matches(text_of(target).toLower(), "^#+ (.*)$")
                                        .replaceInStrings(QRegularExpression("[^a-z0-9 -]"), "")
                                        .replaceInStrings(" ", "-");
        QVERIFY2(anchors.contains(parts[1]), qPrintable(link));
      }
    }
  }

  void everyOptionIsDocumentedAndCompleted() {
    const QString manual_page = text_of("packaging/desktop/rbno.1").replace("\\-", "-");
    const QString reference = text_of("docs/command-line.md");
    QCOMPARE_GE(commands().size(), 7);
    for (const QString& command : commands()) {
      QVERIFY2(completions({"rbno", ""}).contains(command), qPrintable(command));
      QVERIFY2(manual_page.contains(".B " + command + '\n'), qPrintable(command));
      QStringList options =
          matches(QString::fromStdString(execute(RBNO_PROGRAM, {command, "--help"}).output),
                  "^  (?:-h,)?(--[a-z-]+)");
      QStringList offered = completions({"rbno", command, "a.json", "--"});
      options.sort();
      offered.sort();
      QCOMPARE(offered, options);
      for (const QString& option : options)
        QVERIFY2(manual_page.contains(option + ' ') || manual_page.contains(option + '\n'),
                 qPrintable(option));
      for (const QString& option : options)
        QVERIFY2(reference.contains(option), qPrintable(option));
    }
    QCOMPARE(completions({"rbno", "study", "co"}), QStringList({"convergence", "compare"}));
    QCOMPARE(completions({"rbno-studio", "--ex"}), QStringList{"--export"});
    const QString example = source_path("projects/bracket").c_str();
    QCOMPARE(completions({"rbno", "run", example + ".js"}), QStringList{example + ".json"});
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::ManualTest)
#include "test_manual.moc"
