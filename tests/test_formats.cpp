#include "meshes.hpp"
#include "program.hpp"

#include <numbers>

namespace rbno::test {

/// The meshes, surfaces and drawings of other programs.
class FormatsTest : public QObject {
  Q_OBJECT

  static constexpr double pi = std::numbers::pi;

  static mesh::Mesh read(const std::filesystem::path& file, std::optional<double> size = {}) {
    return mesh::generate(project::FileGeometry{file, size});
  }

  [[nodiscard]] std::string fault_of(const std::string& name, const std::string& bytes) const {
    return refusal([&] { read(_scratch.write(name, bytes)); });
  }

  /// A DXF file, from its codes and values between spaces.
  [[nodiscard]] std::filesystem::path drawing(const std::string& entities,
                                              const std::string& before = "") const {
    std::string text = before + " 0 SECTION 2 ENTITIES " + entities + " 0 ENDSEC 0 EOF";
    text = QString::fromStdString(text).simplified().replace(' ', "\r\n").toStdString();
    return _scratch.write("part.dxf", text + "\r\n");
  }

  static std::string line(double x1, double y1, double x2, double y2, const char* more = "") {
    return fmt::format(" 0 LINE 8 0 {} 10 {} 20 {} 11 {} 21 {} ", more, x1, y1, x2, y2);
  }

  Scratch _scratch;
  const std::string _deck = read_bytes(source_path("tests/data/formats/assembly.inp"));
  const std::string _bulk = read_bytes(source_path("tests/data/formats/wedge.bdf"));
  /// A box of 2 x 1 x 1 in two halves: one of hexahedra, and one of prisms.
  const std::string _mixed = R"(Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1};
      Coherence; Transfinite Curve{:} = 4; Transfinite Surface{1}; Recombine Surface{1};
      Extrude {0, 0, 1} {Surface{1, 2}; Layers{2}; Recombine;} Physical Surface("hot", 7) = {1};
      Physical Volume("bricks", 1) = {1}; Physical Volume("rest", 2) = {2};)";
  const std::string _square =
      line(0, 0, 4, 0) + line(4, 4, 4, 0) + line(4, 4, 0, 4) + line(0, 4, 0, 0);

private Q_SLOTS:
  void everyWriterGivesThePart_data() {
    QTest::addColumn<QString>("name");
    QTest::addColumn<QString>("options");
    QTest::addColumn<QString>("half");
    QTest::addColumn<QString>("end");
    QTest::newRow("msh") << "a.msh"
                         << ""
                         << "rest"
                         << "hot";
    QTest::newRow("inp") << "a.inp"
                         << ""
                         << "rest"
                         << "hot";
    QTest::newRow("vtk") << "a.vtk"
                         << ""
                         << "2"
                         << "7";
    for (const int fields : {0, 1, 2})
      QTest::addRow("bdf %d", fields)
          << "a.bdf" << QString("Mesh.BdfFieldFormat = %1;").arg(fields) << "2"
          << "surface1";
  }

  /// Cells that did not fit together would leave faces within the part.
  void everyWriterGivesThePart() {
    QFETCH(const QString, name);
    QFETCH(const QString, options);
    QFETCH(const QString, half);
    QFETCH(const QString, end);
    const mesh::Mesh mesh = read(
        save_with_gmsh(_scratch, name.toStdString(), _mixed + options.toStdString() + "Mesh 3;"));
    VERIFY_CLOSE(whole_size(mesh), 2.0, 1e-9);
    double area = 0;
    for (const mesh::Facet facet : mesh.facets)
      area += mesh::facet_measure(mesh, facet);
    VERIFY_CLOSE(area, 10.0, 1e-9);
    VERIFY_CLOSE(region_size(mesh, half.toStdString()), 1.0, 1e-9);
    VERIFY_CLOSE(boundary_size(mesh, end.toStdString()), 1.0, 1e-9);
    VERIFY_CONTAINS(mesh_notes_of(mesh), "split into tetrahedra");
  }

  void meshioWritesTheSame() {
    const std::filesystem::path source = save_with_gmsh(_scratch, "a.msh", _mixed + "Mesh 3;");
    QCOMPARE(execute(RBNO_PYTHON, {"-c", R"(import meshio, sys
m = meshio.read(sys.argv[1], "gmsh")
m = meshio.Mesh(m.points, m.cells, cell_data={"MaterialIDs": [a.astype("int32") for a in m.cell_data["gmsh:physical"]]})
m.write(sys.argv[1] + ".vtu")
m.write(sys.argv[1] + ".vtk")
m.write(sys.argv[1] + ".text.vtk", binary=False))",
                                   source.c_str()})
                 .status,
             0);
    for (const std::string ending : {".vtu", ".vtk", ".text.vtk"}) {
      const mesh::Mesh mesh = read(source.string() + ending);
      VERIFY_CLOSE(region_size(mesh, "1"), 1.0, 1e-9);
      VERIFY_CLOSE(boundary_size(mesh, "7"), 1.0, 1e-9);
      VERIFY_CLOSE(boundary_size(mesh, "boundary"), 10.0, 1e-9);
      VERIFY_CONTAINS(
          fault_of("short" + ending, read_bytes(source.string() + ending).substr(0, 900)),
          "cut short");
    }
  }

  /// A quarter of a tube of second-order prisms, whose corners make a polygon of 6 sides.
  void curvedPrismsKeepTheirCorners() {
    const mesh::Mesh mesh =
        read(save_with_gmsh(_scratch, "a.inp", R"(Rectangle(1) = {1, 0, 0, 1, 1};
        Extrude {{0, 1, 0}, {0, 0, 0}, Pi / 2} {Surface{1}; Layers{6}; Recombine;}
        Mesh.MeshSizeMin = 0.4; Mesh.SecondOrderIncomplete = 1; Mesh 3; SetOrder 2;)"));
    VERIFY_CLOSE(whole_size(mesh), 6 * 1.5 * std::sin(pi / 12), 1e-6);
    VERIFY_CONTAINS(mesh_notes_of(mesh), "only their corners");
  }

  void abaqusAssembly() {
    const mesh::Mesh mesh = read(source_path("tests/data/formats/assembly.inp"));
    QCOMPARE(mesh::names(mesh.regions),
             (std::vector<std::string>{"Left", "Right", "Steel", "body"}));
    VERIFY_CLOSE(region_size(mesh, "Steel"), 2.0, 1e-12);
    VERIFY_CLOSE(boundary_size(mesh, "floor"), 1.0, 1e-12);
    // Turned, the face y = 0 of the second cube lies at x = 4.
    for (const std::int32_t facet : mesh.boundaries.at("far end"))
      VERIFY_CLOSE(mesh::outward_normal(mesh, mesh.facets[facet]).x(), 1.0, 1e-12);
    VERIFY_CLOSE(mesh.points.col(0).maxCoeff(), 4.0, 1e-12);
    VERIFY_CONTAINS(refusal([&] { boundary_size(mesh, "pin"); }), "a group of points");
    VERIFY_CONTAINS(refusal([&] { boundary_size(mesh, "hinge"); }), "a group of edges");
    VERIFY_CONTAINS(mesh_notes_of(mesh), "Materials, loads and supports are those of the project");
  }

  void calculixIncludesItsMesh() {
    std::ignore = _scratch.write("all.msh", "*NODE, NSET=Nall\n1,0,0\n2,2,0\n3,2,1\n4,0,1\n"
                                            "*ELEMENT, TYPE=CPS4, ELSET=Eall\n1,1,2,3,4\n");
    const mesh::Mesh mesh = read(_scratch.write(
        "a.inp",
        "*INCLUDE, INPUT=all.msh\r\n*NSET,NSET=left\r\n1,\r\n4,\r\n*SURFACE,NAME=top\r\n1,S3\r\n"));
    VERIFY_CLOSE(region_size(mesh, "Eall"), 2.0, 1e-12);
    VERIFY_CLOSE(boundary_size(mesh, "left"), 1.0, 1e-12);
    VERIFY_CLOSE(boundary_size(mesh, "top"), 2.0, 1e-12);
    QVERIFY(!mesh.boundaries.contains("Nall"));
    VERIFY_CLOSE(whole_size(read(_scratch.path("all.msh"))), 2.0, 1e-12);
  }

  void nastranFieldsAndSystems() {
    const mesh::Mesh mesh = read(source_path("tests/data/formats/wedge.bdf"));
    VERIFY_CLOSE(region_size(mesh, "10"), 1.0, 1e-9);
    VERIFY_CLOSE(region_size(mesh, "material2"), 0.5 + 1.0 / 3, 1e-9);
    VERIFY_CLOSE(region_size(mesh, "set6"), 1.5, 1e-9);
    VERIFY_CLOSE(boundary_size(mesh, "surface30"), 1.0, 1e-9);
    VERIFY_CLOSE(boundary_size(mesh, "spc5"), 1.0, 1e-9);
    VERIFY_CLOSE(boundary_size(mesh, "boundary"), 5 + 2 * std::sqrt(5), 1e-9);
  }

  void faultsInDecksAreLocated() {
    const auto deck_with = [&](const std::string& from, const std::string& to) {
      return fault_of("a.inp", replaced(_deck, from, to));
    };
    VERIFY_CONTAINS(deck_with("3, 1., 1., 0.", "3, 1., one, 0."), "line 7 of");
    VERIFY_CONTAINS(deck_with("5, 6, 7, 8", "5, 6, 7, 9"), "node 9 is not in the file");
    VERIFY_CONTAINS(deck_with("5, 6, 7, 8", "5, 6"), "too few nodes");
    VERIFY_CONTAINS(deck_with("5, 6, 7, 8", "7, 8, 5, 6"), "too warped");
    VERIFY_CONTAINS(deck_with("C3D8R", "CAX8"), "axisymmetric");
    VERIFY_CONTAINS(deck_with("*End Part", "*NGEN\n*End Part"), "*ngen");
    VERIFY_CONTAINS(deck_with("*End Part", "*Include, input=more.inp"),
                    "'more.inp', which is not there");
    VERIFY_CONTAINS(deck_with("*End Part", "*Include, input=a.inp"), "include each other");
    VERIFY_CONTAINS(fault_of("a.bdf", replaced(_bulk, "GRID,5,7", "GRID,5,8")),
                    "coordinate system 8");
    VERIFY_CONTAINS(mesh_notes_of(read(_scratch.write(
                        "a.bdf", replaced(_bulk, "PSOLID  10", "CTRIA3,5,30,1,9,11\nPSOLID  10")))),
                    "1 shell, beam or rod element(s) do not lie on the solid");
  }

  void closedSurfaceIsFilled() {
    for (const std::string binary : {"0", "1"}) {
      const mesh::Mesh mesh = read(save_with_gmsh(_scratch, "a.stl",
                                                  R"(
          Box(1) = {0, 0, 0, 40, 3, 3}; Box(2) = {1, 1, 1, 1, 1, 1}; Box(3) = {0, 5, 0, 2, 2, 2};
          BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;} Mesh.Binary = )" +
                                                      binary + ';'));
      VERIFY_CLOSE(region_size(mesh, "volume2"), 359.0, 1e-9);
      VERIFY_CLOSE(region_size(mesh, "volume1"), 8.0, 1e-9);
      VERIFY_CLOSE(boundary_size(mesh, "face1"), 9.0, 1e-9);
      QCOMPARE(std::ssize(mesh.boundaries), 19);
      QCOMPARE_LT(mesh::cell_diameters(mesh).maxCoeff(), 8);
    }
    VERIFY_CONTAINS(refusal([&] {
                      read(save_with_gmsh(
                          _scratch, "a.stl",
                          "Box(1) = {0, 0, 0, 1, 1, 1}; Delete{Volume{1};} Delete{Surface{6};}"));
                    }),
                    "no closed surface: 4 edge(s)");
  }

  /// A slot with round ends, less a circle, a mirrored half disc in a block, and an ellipse.
  void drawingWithArcsAndHoles() {
    const mesh::Mesh mesh = read(drawing(
        "0 LWPOLYLINE 8 outline 90 4 70 1 10 5000 20 0 10 5100 20 0 42 1 10 5100 20 40 10 5000 20 "
        "40 42 1 "
        "0 CIRCLE 8 bore 10 5000 20 20 40 8 "
        "0 INSERT 8 cut 2 half 10 5050 20 20 41 -2 42 2 "
        "0 ELLIPSE 8 0 10 5090 20 20 11 0 21 10 40 0.5 41 0 42 6.28319 " +
            line(4950, 20, 5150, 20, "6 CENTER") + "0 TEXT 8 0 10 0 20 0 1 title",
        "0 SECTION 2 BLOCKS 0 BLOCK 2 half 10 0 20 0 0 ARC 8 0 10 0 20 0 40 3 50 270 51 90" +
            line(0, -3, 0, 3) + "0 ENDBLK 0 ENDSEC"));
    VERIFY_CLOSE(whole_size(mesh), 4000 + pi * (400 - 64 - 18 - 50), 0.001);
    VERIFY_CLOSE(boundary_size(mesh, "outline"), 200 + 40 * pi, 0.001);
    VERIFY_CLOSE(boundary_size(mesh, "cut"), 12 + 6 * pi, 0.001);
    VERIFY_CLOSE(boundary_size(mesh, "curve1"), 100.0, 1e-9);
    QVERIFY(!mesh::locate(mesh, Point(5047, 20, 0)) && mesh::locate(mesh, Point(5053, 20, 0)));
    VERIFY_CONTAINS(mesh_notes_of(mesh), "1 face(s) of material and 3 hole(s)");
  }

  /// The parabola cuts off two thirds of its base times its height.
  void drawingWithASplineAndADivider() {
    const mesh::Mesh mesh =
        read(drawing(_square +
                     "0 SPLINE 8 0 70 8 71 2 72 6 73 3 74 0 40 0 40 0 40 0 40 1 40 1 40 1 "
                     "10 0 20 4 10 2 20 7 10 4 20 4" +
                     line(4, 2, 5, 2)),
             0.1);
    VERIFY_CLOSE(region_size(mesh, "surface1"), 16.0, 1e-9);
    VERIFY_CLOSE(region_size(mesh, "surface2"), 4.0, 0.001);
    VERIFY_CONTAINS(mesh_notes_of(mesh), "close no outline, and are left out. One ends at (5, 2)");
  }

  /// A closed spline of uniform knots fills five sixths of the square of its control points.
  void drawingWithAClosedSplineAndAHiddenLayer() {
    const std::filesystem::path file =
        drawing(_square + "0 CIRCLE 8 old 10 2 20 2 40 9 0 SPLINE 8 0 70 11 71 2 72 9 73 6 74 0 "
                          "40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 40 8 "
                          "10 1 20 1 10 3 20 1 10 3 20 3 10 1 20 3 10 1 20 1 10 3 20 1",
                "0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 old 70 0 62 -7 6 CONTINUOUS 0 ENDTAB "
                "0 ENDSEC");
    VERIFY_CLOSE(whole_size(read(file)), 16 - 4 * 5.0 / 6, 0.001);
    // With other ends of lines, spaces before them, and a long comment.
    const QString text =
        QString::fromStdString("999\r\n" + std::string(5000, 'a') + "\r\n" + read_bytes(file));
    VERIFY_CLOSE(whole_size(read(
                     _scratch.write("b.dxf", QString(text).replace("\r\n", " \r").toStdString()))),
                 16 - 4 * 5.0 / 6, 0.001);
  }

  void drawingWithAGapIsRefused() {
    const auto with_gap = [&](double gap) {
      return drawing(replaced(_square, line(0, 4, 0, 0), line(0, 4, 0, gap)) +
                     "0 CIRCLE 8 0 10 2 20 2 40 1");
    };
    VERIFY_CLOSE(whole_size(read(with_gap(1e-4))), 16 - pi, 0.002);
    VERIFY_CONTAINS(refusal([&] { read(with_gap(0.1)); }), "is open at (0, 0");
  }

  void drawingInInches() {
    const std::filesystem::path file =
        drawing(_square, "0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC");
    VERIFY_CONTAINS(mesh_notes_of(read(file)),
                    "in inches, and its lengths are taken as they stand");
    VERIFY_CLOSE(whole_size(mesh::generate(
                     project::FileGeometry{.path = file, .units = project::Units::mm})),
                 16 * 25.4 * 25.4, 1e-9);
  }

  void otherFormatsAreNamed() {
    for (const auto& [name, bytes, words] : {std::tuple("a.e", "\x89HDF\r\n", "an Exodus mesh"),
                                             {"a.xdmf", "<Xdmf>", "meshio convert"},
                                             {"a.med", "\x89HDF\r\n", "export it as .unv"},
                                             {"a.SLDPRT", "?", "a SolidWorks file"},
                                             {"a.msh", "(0 \"Fluent\")", "a Fluent mesh"},
                                             {"a.dxf", "AC1032", "a DWG drawing"},
                                             {"a.step", "PK\x03\x04", "an archive"},
                                             {"a.xyz", "3 nodes\n", "no format that is read"}}) {
      const std::string fault = fault_of(name, bytes);
      VERIFY_CONTAINS(fault, words);
      VERIFY_CONTAINS(fault, "The formats that are read are STEP");
    }
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::FormatsTest)
#include "test_formats.moc"
