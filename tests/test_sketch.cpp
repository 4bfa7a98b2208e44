#include "support.hpp"

#include "rbno/mesh/generate.hpp"
#include "rbno/mesh/geometry.hpp"
#include "rbno/project/document.hpp"
#include "rbno/project/read_problem.hpp"
#include "rbno/project/write.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <numbers>

namespace rbno::test {

class SketchTest : public QObject {
  Q_OBJECT

  static constexpr double pi = std::numbers::pi;
  static constexpr const char* plate =
      R"({"name":"plate","type":"rectangle","corner":[0,0],"size":[4,2]})";

  static mesh::Mesh mesh_of(const std::string& shapes, const std::string& more = "") {
    const auto json =
        nlohmann::json::parse(fmt::format(R"({{"type":"sketch","shapes":[{}]{}}})", shapes, more));
    return mesh::make_mesh(project::read_geometry(project::Setting(json, "geometry"), {}));
  }

  static mesh::Mesh plate_with(const std::string& shapes) {
    return mesh_of(fmt::format("{},{}", plate, shapes));
  }

  static double length(const mesh::Mesh& mesh, const std::string& name) {
    double sum = 0;
    for (const std::int32_t facet : mesh.boundaries.at(name))
      sum += mesh::facet_measure(mesh, mesh.facets[facet]);
    return sum;
  }

  static double area(const mesh::Mesh& mesh, const std::string& name) {
    double sum = 0;
    for (const std::int32_t cell : mesh.regions.at(name))
      sum += mesh::cell_measure(mesh, cell);
    return sum;
  }

private Q_SLOTS:
  void addsAndSubtractsInOrder() {
    const mesh::Mesh mesh = plate_with(R"(
        {"name":"notch","type":"rectangle","role":"subtract","corner":[1,1],"size":[2,5]},
        {"name":"post","type":"rectangle","corner":[1.5,0.5],"size":[0.5,2.5]},
        {"name":"tip","type":"polygon","points":[[4,0],[4,2],[6,0]]},
        {"name":"band","type":"rectangle","role":"region","corner":[-1,0],"size":[9,0.25]})");
    VERIFY_NEAR(area(mesh, "plate"), 6, 1e-12);
    VERIFY_NEAR(area(mesh, "post"), 1.25, 1e-12);
    VERIFY_NEAR(area(mesh, "band"), 1.5 - 0.25 * 0.25 / 2, 1e-12);
    VERIFY_NEAR(length(mesh, "plate.top"), 2, 1e-12);
    VERIFY_NEAR(length(mesh, "plate.bottom"), 4, 1e-12);
    VERIFY_NEAR(length(mesh, "notch.bottom"), 1.5, 1e-12);
    VERIFY_NEAR(length(mesh, "post.left"), 2, 1e-12);
    VERIFY_NEAR(length(mesh, "tip.side2"), std::sqrt(8.0), 1e-12);
    // Edges inside the part or outside it name nothing, and every facet has one name.
    QCOMPARE(fmt::format("{}", fmt::join(mesh::names(mesh.boundaries), " ")),
             "notch.bottom notch.left notch.right plate.bottom plate.left plate.top post.left "
             "post.right post.top tip.side2 tip.side3");
    std::size_t named = 0;
    for (const auto& boundary : mesh.boundaries)
      named += boundary.second.size();
    QCOMPARE(named, mesh.facets.size());
    QVERIFY(mesh.interfaces.empty());
  }

  void splitsEdgesAndRims() {
    const mesh::Mesh mesh = mesh_of(R"(
        {"name":"plate","type":"rectangle","corner":[0,0],"size":[4,2],"splits":{"top":[0.1,0.55]}},
        {"name":"hole","type":"ellipse","role":"subtract","centre":[2,1],"radii":[0.3,0.6],"angle":30,
         "splits":{"rim":[0.25]},"edge_sizes":{"rim":0.01}})");
    VERIFY_NEAR(length(mesh, "plate.top[0:0.1]"), 0.4, 1e-12);
    VERIFY_NEAR(length(mesh, "plate.top[0.1:0.55]"), 1.8, 1e-12);
    VERIFY_NEAR(length(mesh, "plate.top"), 4, 1e-12);
    VERIFY_NEAR(area(mesh, "plate"), 8 - pi * 0.3 * 0.6, 1e-4);
    const double perimeter = 4 * 0.6 * std::comp_ellint_2(std::sqrt(0.75));
    VERIFY_CLOSE(length(mesh, "hole.rim[0:0.25]"), perimeter / 4, 1e-4);
    VERIFY_CLOSE(length(mesh, "hole.rim[0.25:1]"), 3 * perimeter / 4, 1e-4);
    VERIFY_CLOSE(static_cast<double>(mesh.boundaries.at("hole.rim").size()), perimeter / 0.01,
                 0.02);
    // The first quarter runs from 30 to 120 degrees.
    for (const std::int32_t facet : mesh.boundaries.at("hole.rim[0:0.25]")) {
      const Point spoke =
          mesh.points.row(mesh::facet_vertices(mesh, mesh.facets[facet])[0]) - Point(2, 1, 0);
      VERIFY_NEAR(std::atan2(spoke.y(), spoke.x()) * 180 / pi, 75, 45.001);
    }
  }

  void namesBothHalvesOfATallEllipse() {
    const mesh::Mesh mesh = mesh_of(
        R"({"name":"egg","type":"ellipse","centre":[0,0],"radii":[1,2],"splits":{"rim":[0.5]}})");
    VERIFY_CLOSE(length(mesh, "egg.rim[0:0.5]"), length(mesh, "egg.rim[0.5:1]"), 1e-4);
  }

  void followsTheMeshSize() {
    const mesh::Mesh mesh = mesh_of(plate, R"(,"mesh_size":0.1)");
    QCOMPARE(mesh.boundaries.at("plate.top").size(), 40);
    VERIFY_CLOSE(static_cast<double>(mesh.cell_count()), 8 / (0.01 * std::sqrt(3.0) / 4), 0.1);
    QVERIFY(mesh.points == mesh_of(plate, R"(,"mesh_size":0.1)").points);
  }

  void worksInAnyUnits() {
    for (const double unit : {1e-9, 1e-3, 1e6}) {
      const mesh::Mesh mesh = mesh_of(fmt::format(
          R"({{"name":"plate","type":"rectangle","corner":[{0},{0}],"size":[{1},{1}]}},
             {{"name":"hole","type":"circle","role":"subtract","centre":[{0},{0}],"radius":{2}}})",
          1000 * unit, 4 * unit, unit));
      VERIFY_CLOSE(length(mesh, "plate.left"), 3 * unit, 1e-9);
      VERIFY_CLOSE(length(mesh, "hole.rim"), pi / 2 * unit, 2e-3);
    }
  }

  void joinsShapesThatMeetWithinRoundOff() {
    const mesh::Mesh mesh =
        plate_with(R"({"name":"more","type":"rectangle","corner":[4.0000001,0],"size":[1,2]})");
    QCOMPARE(std::ranges::max(mesh::connected_parts(mesh)), 0);
    QVERIFY(!mesh.boundaries.contains("plate.right"));
  }

  void refusesWithTheCause_data() {
    QTest::addColumn<QString>("shape");
    QTest::addColumn<QString>("message");
    const auto row = [](const char* shape, const char* message) {
      QTest::newRow(message) << shape << message;
    };
    row(R"("name":"plate","type":"circle","centre":[0,0],"radius":1)",
        "shapes[1].name: the name 'plate' is used twice");
    row(R"("name":"a.b","type":"circle","centre":[0,0],"radius":1)", "without a full stop");
    row(R"("name":"a","type":"circle","centre":[0,0],"radius":0)",
        "shapes[1].radius: 0 is not allowed");
    row(R"("name":"a","type":"circle","centre":[1,1],"radius":1e-9)", "10,000th of the part");
    row(R"("name":"a","type":"circle","role":"subtract","centre":[0,0],"radius":9)",
        "all of the material is subtracted");
    row(R"("name":"a","type":"circle","centre":[0,0],"radius":1,"splits":{"top":[0.5]})",
        "splits.top: unknown key");
    row(R"("name":"a","type":"circle","centre":[0,0],"radius":1,"splits":{"rim":[0.5,0.5]})",
        "splits.rim[1]: a split at 0.5");
    row(R"("name":"a","type":"circle","centre":[0,0],"radius":1,"edge_sizes":{"rim":1e-6})",
        "edge_sizes.rim: a size of 1e-06");
    row(R"("name":"a","type":"polygon","points":[[0,0],[1,1]])", "fewer than three");
    row(R"("name":"a","type":"polygon","points":[[0,0],[1,1],[1,0],[0,1]])", "sides 1 and 3 cross");
    row(R"("name":"a","type":"polygon","points":[[0,0],[2,2],[1,1]])", "corner 3 lies on side 1");
    row(R"("name":"a","type":"polygon","points":[[0,0],[1,0],[1,0],[0,1]])", "lies on side 1");
  }

  void refusesWithTheCause() {
    QFETCH(QString, shape);
    QFETCH(QString, message);
    VERIFY_CONTAINS(refusal([&] { plate_with(fmt::format("{{{}}}", shape.toStdString())); }),
                    message.toStdString());
  }

  void refusesASketchWithoutMaterial() {
    VERIFY_CONTAINS(refusal([] { mesh_of(""); }), "geometry.shapes: the sketch has no material");
  }

  void writesWhatReadsBack() {
    for (const char* name : {"projects/heat.json", "projects/lug.json"}) {
      nlohmann::json document = project::read_document(source_path(name));
      document["scales"]["length"] = 0.1 + 0.2;
      document["name"] = "A \"quoted\" tést\n";
      const std::string text = project::to_text(document);
      QVERIFY(nlohmann::json::parse(text) == document);
      QVERIFY(text.starts_with("{\n  \"format\": 1,\n  \"name\": "));
    }
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::SketchTest)
#include "test_sketch.moc"
