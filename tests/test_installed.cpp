#include "program.hpp"
#include "support.hpp"

#include "rbno/store/run_folder.hpp"

#include <sstream>

namespace rbno::test {

/// What `cmake --install` leaves, used from there.
class InstalledTest : public QObject {
  Q_OBJECT

  [[nodiscard]] QString at(const std::string& path) const { return _scratch.path(path).c_str(); }

  /// A user with an empty home.
  [[nodiscard]] Outcome launch(const QString& program, const QStringList& arguments) const {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("HOME", at("home"));
    environment.remove("XDG_DATA_HOME");
    return execute(program, arguments, environment);
  }

  void cmake(const QStringList& arguments) const {
    const Outcome outcome = launch(RBNO_CMAKE, arguments);
    QVERIFY2(outcome.status == 0, (outcome.output + outcome.errors).c_str());
  }

  /// The compiler's verdict on a file that includes every installed header.
  [[nodiscard]] Outcome compile_headers(const QString& flags) const {
    std::string text;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(_scratch.path("usr/include"))) {
      if (entry.is_regular_file())
        text += "#include <" +
                entry.path().lexically_relative(_scratch.path("usr/include")).string() + ">\n";
    }
    std::filesystem::create_directories(_scratch.path("headers"));
    std::ignore = _scratch.write("headers/predict.cpp", text + "int main() {}\n");
    std::ignore = _scratch.write("headers/CMakeLists.txt",
                                 read_bytes(source_path("docs/examples/cpp/CMakeLists.txt")));
    cmake({"-S", at("headers"), "-B", at("headers/build"), "-GNinja",
           "-DCMAKE_PREFIX_PATH=" + at("usr"), "-DCMAKE_CXX_FLAGS=" + flags});
    return launch(RBNO_CMAKE, {"--build", at("headers/build")});
  }

  Scratch _scratch;

private Q_SLOTS:
  void initTestCase() {
    // It must not matter where the tree was installed.
    cmake({"--install", RBNO_BUILD_DIR, "--prefix", at("elsewhere")});
    std::filesystem::rename(_scratch.path("elsewhere"), _scratch.path("usr"));
  }

  void examplesRunInTheUsersFolder() {
    const QString example = at("usr/share/rbno/examples/heat.json");
    const Outcome run =
        launch(at("usr/bin/rbno"), QStringList{"run", example} + as_options(tiny()));
    QVERIFY2(run.status == 0, run.errors.c_str());
    const std::filesystem::path folder = _scratch.path("home/.local/share/rbno/examples/heat.run");
    VERIFY_CONTAINS(run.errors, folder.string());
    QVERIFY(std::filesystem::exists(folder / "train"));
    QVERIFY(!std::filesystem::exists(_scratch.path("usr/share/rbno/examples/heat.run")));
    QCOMPARE(
        launch(at("usr/bin/rbno"), QStringList{"predict", example} + as_options(tiny())).status, 0);
    QCOMPARE(store::default_run_folder("/srv/examples/heat.json").string(),
             "/srv/examples/heat.run");
  }

  void anotherProgramLinksTheEngine() {
    cmake({"-S", at("usr/share/doc/rbno-studio/docs/examples/cpp"), "-B", at("example"), "-GNinja",
           "-DCMAKE_PREFIX_PATH=" + at("usr")});
    cmake({"--build", at("example")});
    std::ignore =
        _scratch.write("disc.geo", R"(SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1};)");
    const QString project = _scratch
                                .write("disc.json", R"({
      "geometry": {"type": "file", "path": "disc.geo", "mesh_size": 0.3},
      "physics": {"type": "diffusion", "source": 4},
      "boundaries": [{"on": "curve1", "type": "dirichlet", "value": 0}],
      "field": {"type": "piecewise", "regions": [{"where": 1, "range": [1, 3]}]},
      "samples": {"snapshots": 4, "train": 256, "validation": 16, "test": 2},
      "network": {"width": 16, "blocks": 1}, "training": {"steps": 1000, "batch": 32},
      "quantities": [{"name": "centre", "type": "point", "at": [0, 0]}]})")
                                .c_str();
    QCOMPARE(launch(at("usr/bin/rbno"), {"run", project}).status, 0);

    const Outcome outcome = launch(at("example/predict"), {project, "2"});
    QVERIFY2(outcome.status == 0, outcome.errors.c_str());
    std::istringstream lines(outcome.output);
    std::string word;
    double estimate = 0;
    double centre = 0;
    lines >> word >> estimate >> word >> centre;
    const nlohmann::json own =
        launch(at("usr/bin/rbno"), {"predict", project, "--coefficient", "2", "--json"}).json();
    VERIFY_CLOSE(estimate, own["relative_estimate"].get<double>(), 1e-5);
    // u = (1 - r^2) / p on the true disc.
    VERIFY_CLOSE(centre, 0.5, 0.03);

    // Both use the installed reader, and not that of the build.
    std::ignore = _scratch.write("usr/libexec/rbno/rbno-reader", "#!/bin/sh\nexit 99\n");
    VERIFY_CONTAINS(launch(at("example/predict"), {project, "2"}).errors, "disc.geo");
    QCOMPARE(launch(at("usr/bin/rbno"), {"check", project, "--dir", at("none")}).status, 2);
    // The run's own mesh needs no reader.
    QCOMPARE(launch(at("usr/bin/rbno"), {"check", project}).status, 0);
  }

  void headersNeedNoOtherLibraries() {
    const Outcome plain = compile_headers("-Wall -Werror -H");
    QVERIFY2(
        plain.status == 0,
        plain.output.substr(plain.output.size() - std::min<std::size_t>(plain.output.size(), 3000))
            .c_str());
    for (const char* library : {"/ATen/", "/basix/", "/boost/", "/gmsh.h", "/mpi.h", "/vtk-"})
      QVERIFY2(plain.output.find(library) == std::string::npos, library);
    VERIFY_CONTAINS(compile_headers("-DEIGEN_MAX_ALIGN_BYTES=128").output, "without -march");
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::InstalledTest)
#include "test_installed.moc"
