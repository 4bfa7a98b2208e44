#include "meshes.hpp"
#include "program.hpp"

#include <numbers>

namespace rbno::test {

/// Geometries that have to be meshed: CAD files and Gmsh's scripts.
class CadTest : public QObject {
  Q_OBJECT

  static constexpr double pi = std::numbers::pi;

  [[nodiscard]] std::filesystem::path step(const std::string& script) const {
    return save_with_gmsh(_scratch, "part.step", script);
  }

  [[nodiscard]] mesh::Mesh script(const std::string& text, std::optional<double> size = {}) const {
    return mesh::generate(project::FileGeometry{
        _scratch.write("part.geo", "SetFactory(\"OpenCASCADE\");\n" + text + '\n'), size});
  }

  /// Of a project on part.step with these further keys.
  [[nodiscard]] Outcome rbno(const QStringList& words, const std::string& keys) const {
    const std::filesystem::path file = _scratch.write(
        "part.json", R"({"geometry": {"type": "file", "path": "part.step"}, )" + keys + '}');
    return execute(RBNO_PROGRAM, QStringList{words.front(), file.c_str()} << words.mid(1));
  }

  static std::string heat(const std::string& hot, const std::string& cold) {
    return fmt::format(R"("physics": {{"type": "diffusion"}},
        "field": {{"type": "piecewise", "regions": [{{"where": "1", "range": [25, 100]}}]}},
        "boundaries": [{{"on": "{0}", "type": "dirichlet", "value": 100}},
                       {{"on": "{1}", "type": "dirichlet", "value": 0}}],
        "quantities": [{{"name": "power", "type": "flux", "on": "{0}"}}])",
                       hot, cold);
  }

  Scratch _scratch;
  const std::string _box = "Box(1) = {0, 0, 0, 2, 1, 1};";

private Q_SLOTS:
  void meshHasTheVolume_data() {
    QTest::addColumn<QString>("shape");
    QTest::addColumn<double>("volume");
    QTest::newRow("rod") << "Cylinder(1) = {0, 0, 0, 0, 0, 100, 5};" << 2500 * pi;
    QTest::newRow("wire") << "Cylinder(1) = {0, 0, 0, 0, 0, 0.2, 0.001};" << 2e-7 * pi;
    QTest::newRow("ball") << "Sphere(1) = {0, 0, 0, 10};" << 4000 * pi / 3;
    QTest::newRow("cone") << "Cone(1) = {0, 0, 0, 0, 0, 30, 10, 0};" << 1000 * pi;
    QTest::newRow("thin tube")
        << "Cylinder(1) = {0, 0, 0, 0, 0, 100, 50}; Cylinder(2) = {0, 0, 0, 0, 0, 100, 49};"
           "BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}"
        << 9900 * pi;
    QTest::newRow("disc") << "Disk(1) = {0, 0, 0, 1};" << pi;
  }

  void meshHasTheVolume() {
    QFETCH(const QString, shape);
    QFETCH(const double, volume);
    const mesh::Mesh mesh = mesh::generate(project::FileGeometry{step(shape.toStdString())});
    VERIFY_CLOSE(whole_size(mesh), volume, 0.003);
    QCOMPARE_LT(mesh.cell_count(), 20'000);
  }

  void wireOfAThousandToOneIsMeshed() {
    const mesh::Mesh mesh = script("Cylinder(1) = {0, 0, 0, 0, 0, 2000, 1};");
    VERIFY_CLOSE(whole_size(mesh), 2000 * pi, 0.01);
    VERIFY_CONTAINS(mesh_notes_of(mesh), "differs from the geometry in the area of surface1");
  }

  void cantileverBendsAsABeam_data() {
    QTest::addColumn<QString>("shape");
    QTest::addColumn<QString>("root");
    QTest::addColumn<QString>("tip");
    QTest::addColumn<double>("inertia_over_area");
    QTest::newRow("rod") << "Cylinder(1) = {0, 0, 0, 100, 0, 0, 5};"
                         << "surface3"
                         << "surface2" << 25.0 / 4;
    QTest::newRow("strip") << "Box(1) = {0, -5, -0.25, 100, 10, 0.5};"
                           << "surface1"
                           << "surface2" << 0.25 / 12;
  }

  /// Under a shear stress of 0.01 on its end, by F L^3 / 3 E I. Shear adds 0.4% for the rod.
  void cantileverBendsAsABeam() {
    QFETCH(const QString, shape);
    QFETCH(const QString, root);
    QFETCH(const QString, tip);
    QFETCH(const double, inertia_over_area);
    std::ignore = step(shape.toStdString());
    const nlohmann::json answer =
        rbno({"solve", "--json", "--no-quantity-errors"},
             fmt::format(R"("physics": {{"type": "elasticity", "poisson_ratio": 0}},
                 "field": {{"type": "piecewise", "regions": [{{"where": "1", "range": [1e5, 4e5]}}]}},
                 "boundaries": [{{"on": "{}", "type": "dirichlet", "value": [0, 0, 0]}},
                                {{"on": "{}", "type": "neumann", "value": [0, 0, 0.01]}}],
                 "quantities": [{{"name": "tip", "type": "point", "at": [100, 0, 0], "of": "u_z"}}])",
                         root.toStdString(), tip.toStdString()))
            .json();
    VERIFY_CLOSE(answer["quantities"]["tip"][0].get<double>(),
                 0.01 * 1e6 / (3 * 2e5 * inertia_over_area), 0.01);
    COMPARE_JSON(answer["notes"], nlohmann::json::array());
  }

  /// A regular octagon has 90.0% of its circle's area and 97.4% of its length.
  void saysWhereTheMeshDiffers() {
    const std::string eight = "Transfinite Curve{1} = 9; Physical Curve(\"rim\") = {1};";
    const std::string notes = mesh_notes_of(script("Disk(1) = {0, 0, 0, 1};" + eight));
    VERIFY_CONTAINS(notes, "the area of surface1 (-10.0%)");
    VERIFY_CONTAINS(notes, "the length of rim (-2.6%)");
    // Gmsh's own kernel knows no measures.
    VERIFY_CONTAINS(mesh_notes_of(script(R"(SetFactory("Built-in");
            Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 1, 0};
            Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1}; Transfinite Curve{2} = 3;
            Curve Loop(1) = {1:3}; Plane Surface(1) = {1};)")),
                    "the area of surface1 (-9.9%)");
  }

  void probesOnTheTrueOutlineAreInside() {
    const mesh::Mesh rod = script("Cylinder(1) = {0, 0, 0, 0, 0, 20, 5}; Mesh.MeshSizeMin = 3;");
    const mesh::Mesh disc = script("Disk(1) = {0, 0, 0, 5}; Transfinite Curve{1} = 8;");
    for (int step = 0; step < 60; ++step) {
      for (const mesh::Mesh* mesh : {&rod, &disc}) {
        const Point point(5 * std::cos(step), 5 * std::sin(step), mesh == &rod ? step % 21 : 0);
        const mesh::CellPoint found = mesh::locate(*mesh, std::span(point.data(), 3), "");
        QCOMPARE_LT((mesh::CellMap(*mesh, found.cell).push(found.reference) - point).norm(), 0.5);
      }
    }
    for (const std::array<double, 3>& outside : {std::array{6.0, 0.0, 10.0}, {0, 0, 20.01}})
      VERIFY_CONTAINS(refusal([&] { mesh::locate(rod, outside, ""); }), "outside the part");
  }

  /// The second block covers a quarter of the first one's end.
  void touchingSolidsAreBonded() {
    const mesh::Mesh mesh = mesh::generate(project::FileGeometry{
        step("Box(1) = {0, 0, 0, 10, 10, 10}; Box(2) = {10.0001, 0, 0, 10, 5, 5};")});
    QCOMPARE(std::ranges::max(mesh::connected_parts(mesh)), 0);
    VERIFY_CLOSE(region_size(mesh, "volume1"), 1000.0, 1e-4);
    VERIFY_CLOSE(region_size(mesh, "volume2"), 250.0, 1e-4);
    for (const auto& [face, area] : {std::pair(1, 100.0), {2, 75}, {8, 25}, {12, 50}})
      VERIFY_CLOSE(boundary_size(mesh, fmt::format("surface{}", face)), area, 1e-4);
    VERIFY_CONTAINS(mesh_notes_of(mesh), "Of surface2, only what is left uncovered");
    VERIFY_CONTAINS(refusal([&] { boundary_size(mesh, "surface7"); }), "inside the domain");
  }

  void heatPassesThroughAnAssembly() {
    std::ignore = step("Box(1) = {0, 0, 0, 10, 10, 10}; Box(2) = {10, 0, 0, 10, 10, 10};");
    const nlohmann::json answer = rbno({"solve", "--json"}, heat("surface1", "surface8")).json();
    VERIFY_CLOSE(answer["quantities"]["power"][0].get<double>(), 50 * 100 * 100 / 20.0, 1e-6);
  }

  void overlapsAndGapsAreNamed() {
    const mesh::Mesh mesh = mesh::generate(project::FileGeometry{
        step("Box(1) = {0, 0, 0, 10, 10, 10}; Box(2) = {2, 2, 2, 3, 3, 3};"
             "Box(3) = {8, 0, 0, 10, 5, 5}; Box(4) = {0, 10.1, 0, 4, 4, 4};")});
    VERIFY_CONTAINS(mesh_notes_of(mesh), "volume2 lies within volume1");
    VERIFY_CONTAINS(mesh_notes_of(mesh), "volume3 overlaps, with 20% of itself, volume1");
    VERIFY_CONTAINS(mesh_notes_of(mesh), "Nothing joins volume4 to volume1");
    VERIFY_CLOSE(region_size(mesh, "volume1"), 1000.0 - 27 - 50, 1e-9);
    VERIFY_CLOSE(whole_size(mesh), 1000.0 + 200 + 64, 1e-9);
    // An error that follows from the gap comes after the note on it.
    VERIFY_CONTAINS(rbno({"check"}, heat("surface1", "surface14")).errors, "Nothing joins");
  }

  void namesInTheFileAreKept() {
    std::string text = read_bytes(step(_box + "Box(2) = {2, 0, 0, 3, 1, 1};"));
    text = replaced(text, "ADVANCED_FACE(''", "ADVANCED_FACE('hot'");
    text = replaced(text, "MANIFOLD_SOLID_BREP(''", R"(MANIFOLD_SOLID_BREP('K\X2\00F6\X0\rper')");
    text.replace(text.rfind("ADVANCED_FACE(''"), 16, "ADVANCED_FACE('lid'");
    // A product's second text is its name.
    for (std::size_t at = text.rfind("= PRODUCT("), i = 0; i < 2; ++i) {
      at = text.find('\'', at) + 1;
      text.replace(at, text.find('\'', at) - at, "slug");
      at += 5;
    }
    const mesh::Mesh mesh = mesh::generate(project::FileGeometry{_scratch.write("a.Step", text)});
    QCOMPARE(mesh.boundaries.at("hot"), mesh.boundaries.at("surface1"));
    VERIFY_CLOSE(boundary_size(mesh, "lid"), 3.0, 1e-9);
    VERIFY_CLOSE(region_size(mesh, "Körper"), 2.0, 1e-9);
    VERIFY_CLOSE(region_size(mesh, "slug"), 3.0, 1e-9);
  }

  void checkGivesPositions() {
    std::ignore = step(_box);
    const std::string keys = heat("surface1", "surface2") + R"(, "units": "mm")";
    const nlohmann::json face =
        rbno({"check", "--json"}, keys).json()["positions"]["boundaries"]["surface2"];
    VERIFY_CLOSE(face["centre"][1].get<double>(), 0.5, 1e-9);
    VERIFY_CLOSE(face["min"][0].get<double>(), 2.0, 1e-9);
    const std::string text = rbno({"check"}, keys).output;
    VERIFY_CONTAINS(text, "x 2, y 0 to 1, z 0 to 1");
    VERIFY_CONTAINS(text, "area, mm²");
  }

  void lengthsAreConverted() {
    const std::string in_metres = replaced(read_bytes(step(_box)), ".MILLI.", "$");
    const auto volume = [&](const std::string& name, std::optional<project::Units> units) {
      return whole_size(
          mesh::generate(project::FileGeometry{.path = _scratch.path(name), .units = units}));
    };
    VERIFY_CLOSE(volume("part.step", project::Units::m), 2e-9, 1e-9);
    VERIFY_CLOSE(volume("part.step", project::Units::mm), 2.0, 1e-9);
    std::ignore =
        _scratch.write("merge.geo", "SetFactory(\"OpenCASCADE\"); Merge \"part.step\";\n");
    VERIFY_CLOSE(volume("merge.geo", project::Units::m), 2e-9, 1e-9);
    const mesh::Mesh iges =
        mesh::generate(project::FileGeometry{.path = source_path("tests/data/block.igs"),
                                             .mesh_size = 0.004,
                                             .units = project::Units::m});
    VERIFY_CLOSE(whole_size(iges), (6000 - 160 * pi) * 1e-9, 0.001);
    VERIFY_CONTAINS(mesh_notes_of(iges),
                    "is in millimetres, and its lengths were converted to metres");

    std::ignore = _scratch.write("part.step", in_metres);
    const std::string keys = heat("surface1", "surface2");
    const nlohmann::json plain = rbno({"solve", "--json"}, keys).json();
    VERIFY_CLOSE(plain["quantities"]["power"][0].get<double>(), 2.5e6, 1e-6);
    VERIFY_CONTAINS(plain["notes"].dump(),
                    "is in metres, and its lengths were converted to millimetres");
    const Outcome own = rbno({"solve", "--set", "units=m", "--probe", "1,0.5,0.5"}, keys);
    VERIFY_CONTAINS(own.output, " 2500 W");
    VERIFY_CONTAINS(own.output, " 50 K");
    QCOMPARE(own.errors, "");
    VERIFY_CONTAINS(rbno({"check", "--set", "units=inch"}, keys).errors, "units: ");
  }

  void scriptGivesWhatGmshWouldSave() {
    const mesh::Mesh scaled =
        script("Box(1) = {0, 0, 0, 200, 100, 100}; Mesh.ScalingFactor = 0.001;", 0.02);
    VERIFY_CLOSE(whole_size(scaled), 0.002, 1e-9);
    VERIFY_NEAR(mesh::typical_size(scaled), 0.02, 0.005);
    VERIFY_CONTAINS(mesh_notes_of(scaled), "Mesh.ScalingFactor");
    const std::string two = _box + "Box(2) = {5, 0, 0, 1, 1, 1}; Physical Volume(1) = {1};";
    VERIFY_CLOSE(whole_size(script(two + "Mesh 3;")), 2.0, 1e-9);
    VERIFY_CLOSE(whole_size(script(two + "Mesh.SaveAll = 1;")), 3.0, 1e-9);
  }

  void meshSizeGoesBeforeTheScript_data() {
    QTest::addColumn<QString>("command");
    QTest::addColumn<QString>("note");
    QTest::newRow("own mesh") << "Mesh 2;"
                              << "the script's own mesh";
    QTest::newRow("factor") << "Mesh.MeshSizeFactor = 5;"
                            << "";
    QTest::newRow("least") << "Mesh.MeshSizeMin = 0.5;"
                           << "Mesh.MeshSizeMin";
    QTest::newRow("largest") << "Mesh.MeshSizeMax = 0.01;"
                             << "Mesh.MeshSizeMax";
  }

  void meshSizeGoesBeforeTheScript() {
    QFETCH(const QString, command);
    QFETCH(const QString, note);
    const mesh::Mesh mesh = script("Rectangle(1) = {0, 0, 0, 1, 1};" + command.toStdString(), 0.05);
    QCOMPARE(std::ssize(mesh.facets), 80);
    VERIFY_CONTAINS(mesh_notes_of(mesh), note.toStdString());
  }

  void optionsBesideACadFileCount() {
    const std::filesystem::path file =
        save_with_gmsh(_scratch, "a.brep", "Rectangle(1) = {0, 0, 0, 1, 1};");
    std::ignore = _scratch.write("a.brep.opt", "Mesh.MeshSizeMax = 0.05;\n");
    QCOMPARE(std::ssize(mesh::generate(project::FileGeometry{file}).facets), 80);
  }

  void meshSizeWithoutEffectIsNamed() {
    const std::string square = "Rectangle(1) = {0, 0, 0, 1, 1};";
    VERIFY_CONTAINS(
        mesh_notes_of(script(square + "Transfinite Curve{:} = 3; Transfinite Surface{1};", 0.05)),
        "goes before geometry.mesh_size");
    VERIFY_CONTAINS(mesh_notes_of(mesh::generate(project::FileGeometry{
                        save_with_gmsh(_scratch, "a.msh", square + "Mesh 2;"), 0.05})),
                    "mesh_size has no effect");
  }

  void pointsAndEdgesTakeNoCondition() {
    const mesh::Mesh mesh = script(_box + R"(Physical Point("pin") = {1};
        Physical Curve("knife") = {1}; Physical Volume("bar") = {1};)");
    VERIFY_CONTAINS(refusal([&] { boundary_size(mesh, "Pin"); }), "points cannot take a support");
    VERIFY_CONTAINS(refusal([&] { boundary_size(mesh, "knife"); }), "edges cannot take a support");
    VERIFY_CONTAINS(refusal([&] { boundary_size(mesh, "bar"); }), "a group of cells");
  }

  void flatPartInAnotherPlaneIsNamed() {
    const auto turned_by = [&](const std::string& angle) {
      return refusal([&] {
        mesh::generate(project::FileGeometry{
            step("Rectangle(1) = {0, 0, 0, 2, 1}; Rotate {{1, 0, 0}, {0, 0, 0}, " + angle +
                 "} {Surface{1};}")});
      });
    };
    VERIFY_CONTAINS(turned_by("Pi / 2"), "flat, but lies in the x-z plane");
    VERIFY_CONTAINS(turned_by("0.3"), "flat, but lies in a tilted plane");
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::CadTest)
#include "test_cad.moc"
