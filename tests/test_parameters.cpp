#include "program.hpp"
#include "written_project.hpp"

#include "rbno/analysis/preview.hpp"
#include "rbno/api/access.hpp"
#include "rbno/project/condition.hpp"
#include "rbno/project/equation.hpp"

namespace rbno::test {

/// Named parameters through every stage, mostly on a slab that is heated on one side and cooled on
/// the other. Its hot side is at air + power / area (1 / h + 0.02 / k).
class ParametersTest : public QObject {
  Q_OBJECT

  static constexpr const char* slab = R"({"units": "m",
    "parameters": [{"name": "power", "range": [-40, 40]},
                   {"name": "h", "range": [10, 200], "distribution": "log_uniform"},
                   {"name": "k", "distribution": "log_normal", "mean": 1, "standard_deviation": 0.1},
                   {"name": "air", "distribution": "normal", "mean": 293, "standard_deviation": 5}],
    "geometry": {"type": "rectangle", "size": [0.02, 0.1], "cells": [4, 4]},
    "physics": {"type": "diffusion", "thickness": 0.5},
    "materials": [{"conductivity": "k"}],
    "boundaries": [{"on": "left", "type": "neumann", "value": "power", "total": true},
                   {"on": "right", "type": "convection", "coefficient": "h", "ambient": "air"}],
    "samples": {"snapshots": 8},
    "quantities": [{"name": "hot", "type": "max"}, {"name": "out", "type": "flux", "on": "right"}]})";

  /// Its quantity is the mean of u along the right side.
  static constexpr const char* square = R"({
    "geometry": {"type": "rectangle", "size": [1, 1], "cells": [8, 8]},
    "physics": {"type": "diffusion", "source": 1}, "materials": [{"conductivity": 1}],
    "boundaries": [{"on": ["left", "bottom"], "type": "dirichlet", "value": 0}],
    "quantities": [{"name": "side", "type": "mean", "on": "right"}]})";

  static double rise(double power, double h, double k) { return power / 0.05 * (1 / h + 0.02 / k); }

  static Sample heated(double power, double air = 0) {
    return Sample().with("power", power).with("H", 25).with("k", 1.1).with("air", air);
  }

  /// The network against finite elements, and the table's estimate against the whole mesh's.
  static void compare_with_finite_elements(const Model& model, const std::string& quantity,
                                           double tolerance, double for_table = 0.01) {
    const api::ModelState& state = api::Access::state(model);
    const analysis::Previewer preview(state.surrogate(), state.simulation.quantities());
    for (int i = 0; i < 3; ++i) {
      const Prediction answer = model.predict(Sample::test(i));
      const Prediction solved = WrittenProjects::solve(model.project(), Sample::test(i));
      QCOMPARE(answer.parameters(), solved.parameters());
      VERIFY_CLOSE(value_of(answer, quantity), value_of(solved, quantity), tolerance);
      VERIFY_CLOSE(preview(state.simulation.sample(Stream::test, i)).relative_estimate,
                   answer.relative_estimate(), for_table);
      // The reduced solver needs no first guess, not even of the loads.
      const analysis::Surrogate& surrogate = state.surrogate();
      const Matrix sample = state.simulation.sample(Stream::test, i);
      const double least = surrogate.losses(
          sample, surrogate.refine(sample, Matrix::Zero(1, surrogate.basis().cols())))[0];
      QCOMPARE_LT(least, 1.002 * answer.loss());
      QCOMPARE_GE(least, solved.loss());
    }
  }

  WrittenProjects _projects;
  std::optional<Model> _slab;

private Q_SLOTS:
  void initTestCase() { _slab = _projects.train(slab); }

  void solvesForAnyValues() {
    const Prediction answer = _projects.solve(slab, {}, heated(30, 280));
    VERIFY_CLOSE(value_of(answer, "hot"), 280 + rise(30, 25, 1.1), 1e-10);
    VERIFY_CLOSE(value_of(answer, "out"), -30.0, 1e-9);
    VERIFY_CLOSE(answer.at({0, 0.05}).u[0], 280 + rise(30, 25, 1.1), 1e-10);
    // The rest stay at their medians.
    VERIFY_CLOSE(value_of(_projects.solve(slab, {}, Sample().with("power", 10)), "hot"),
                 293 + rise(10, std::sqrt(2000), 1 / std::sqrt(1.01)), 1e-10);
  }

  void answersAreLinearInTheLoads() {
    const Model& model = _slab.value();
    const double unit = model.predict(heated(1)).at({0, 0.05}).u[0];
    VERIFY_CLOSE(unit, rise(1, 25, 1.1), 0.005);
    for (const double power : {-35.0, 1e-6, 1e6})
      VERIFY_CLOSE(model.predict(heated(power)).at({0, 0.05}).u[0], power * unit, 1e-9);
    VERIFY_CLOSE(model.predict(heated(20, 300)).at({0, 0.05}).u[0], 300 + 20 * unit, 1e-9);

    const Prediction none = model.predict(heated(0));
    QCOMPARE(value_of(none, "hot"), 0.0);
    QCOMPARE(none.cautious_estimate(), 0.0);
    QCOMPARE_LT(model.predict(heated(0, 293)).cautious_estimate(), 0.01);
  }

  void warnsOutsideTheRanges() {
    const Model& model = _slab.value();
    QVERIFY(model.predict(heated(20, 293)).notes().empty());
    const Prediction strong = model.predict(heated(400, 293));
    VERIFY_CONTAINS(all_notes(strong.notes()), "power lies outside");
    QCOMPARE(strong.cautious_estimate(), strong.relative_estimate());
    const Prediction windy = model.predict(heated(20, 293).with("h", 1000));
    VERIFY_CONTAINS(all_notes(windy.notes()), "h lies outside");
    QCOMPARE_GE(windy.cautious_estimate(), 5 * windy.relative_estimate());
    VERIFY_CONTAINS(refusal([&] { std::ignore = model.predict(Sample().with("h", -1)); }),
                    "must be positive, but is -1 for h = -1");
    VERIFY_CONTAINS(refusal([&] { std::ignore = model.predict(Sample().with("powr", 1)); }),
                    "Did you mean 'power'?");
  }

  void tablesHaveAColumnForEach() {
    const Project& project = _slab.value().project();
    const std::vector<Sample> cases = project.read_samples(
        _projects.write("cases.csv", "case;H;power [W]\ncalm;12,5;-9999\nwindy;150;30\n"));
    QCOMPARE(cases.size(), 2);
    QCOMPARE(cases[0].name(), "calm");
    const std::vector<double> values =
        WrittenProjects::solve(project, cases[0].with("k", 2)).parameters();
    QCOMPARE(values, std::vector<double>({-9999, 12.5, 2, 293}));
    VERIFY_CONTAINS(refusal([&] {
                      std::ignore = project.read_samples(_projects.write("slip.csv", "powr\n20\n"));
                    }),
                    "none for the parameter 'power'");
  }

  void theCommandLineTakesThem() {
    const std::filesystem::path file = _projects.write("line.json", slab);
    const nlohmann::json result =
        execute(RBNO_PROGRAM, {"solve", file.c_str(), "--json", "--parameter", "power=-1e1",
                               "--parameter", "h=50", "--parameter", "k=2", "--parameter", "air=0"})
            .json();
    VERIFY_CLOSE(result["quantities"]["out"][0].get<double>(), 10.0, 1e-9);
    COMPARE_JSON(result["parameters"]["h"], 50.0);
    const Outcome bad = execute(RBNO_PROGRAM, {"solve", file.c_str(), "--parameter", "h"});
    QCOMPARE(bad.status, 2);
    VERIFY_CONTAINS(bad.errors, "NAME=VALUE");
    VERIFY_CONTAINS(
        execute(RBNO_PROGRAM, {"solve", file.c_str(), "--parameter", "h=1", "--parameter", "H=2"})
            .errors,
        "given twice");
  }

  void aCoefficientBesideMaterialsIsNotMistaken() {
    VERIFY_CONTAINS(refusal([&] { std::ignore = _projects.solve(slab, {}, Sample::formula("2")); }),
                    "materials but no field");
    const Prediction doubled =
        _projects.solve(slab, {R"(field={"type": "piecewise"})"},
                        Sample::formula("2").with("power", 5).with("h", 25).with("k", 1.1));
    VERIFY_CLOSE(value_of(doubled, "hot"), 293 + rise(5, 25, 2.2), 1e-10);
    VERIFY_CONTAINS(all_notes(doubled.notes()), "a factor on the project's materials");
    VERIFY_CONTAINS(all_notes(_projects.open(slab, {"physics.thickness=null"}).notes()),
                    "1 m thick");
  }

  /// u is a x + b / 2 (2 x - x^2) / k, so the side's mean is a + b / 2.
  void monteCarloApportionsTheVariance() {
    const Model model = _projects.train(
        square, {R"(parameters=[{"name": "a", "range": [-1, 1]},
                    {"name": "b", "distribution": "normal", "mean": 4, "standard_deviation": 2}])",
                 "physics.source=b", "boundaries[0].on=left",
                 R"(boundaries[1]={"on": "right", "type": "neumann", "value": "a"})"});
    // Only loads vary, so the answer is the finite element solution.
    VERIFY_CLOSE(value_of(model.predict(Sample().with("a", 0.3).with("b", -7)), "side"), -3.2,
                 1e-9);
    const nlohmann::json side = nlohmann::json::parse(
        model.monte_carlo({.samples = 40000, .solves = 8}).json)["quantities"]["side"];
    VERIFY_NEAR(side["mean"].get<double>(), 2, 0.02);
    VERIFY_CLOSE(side["std"].get<double>(), std::sqrt(4.0 / 3), 0.015);
    VERIFY_NEAR(side["sobol"]["a"]["total"].get<double>(), 0.25, 0.02);
    VERIFY_NEAR(side["sobol"]["b"]["first"].get<double>(), 0.75, 0.03);
  }

  void learnsEachKindOfMaterial_data() {
    QTest::addColumn<QStringList>("overrides");
    QTest::addColumn<double>("for_table");
    const QString two =
        R"(parameters=[{"name": "a", "range": [1, 3]}, {"name": "b", "range": [-0.6, 0.6]}])";
    const QString gaussian =
        R"(field={"type": "gaussian", "correlation_length": 2, "standard_deviation": 0.1})";
    const QString cooled =
        R"(boundaries[1]={"on": "top", "type": "convection", "coefficient": "a", "ambient": "b/4"})";
    const QString by_axis = R"(materials[0].conductivity=["a", "1+b"])";
    QTest::newRow("along the axes") << QStringList{two, by_axis} << 0.01;
    QTest::newRow("turning axes")
        << QStringList{two, R"(materials[0].conductivity=[["a", "b"], ["b", 1]])",
                       "samples.train=256"}
        << 0.01;
    QTest::newRow("graded") << QStringList{two, "materials[0].conductivity=a+b*x"} << 0.05;
    QTest::newRow("regions and convection")
        << QStringList{two, cooled,
                       R"(field={"type": "piecewise", "regions": [{"where": "x>0.5", "range": [1, 2]}]})"}
        << 0.01;
    QTest::newRow("Gaussian field")
        << QStringList{two, cooled, by_axis, gaussian, "samples.snapshots=64", "basis.size=32"}
        << 0.15;
    QTest::newRow("moving source")
        << QStringList{two, "materials[0].conductivity=a",
                       "physics.source=exp(-((x-0.5-b/3)^2+(y-0.5)^2)/0.1)"}
        << 0.05;
    QTest::newRow("Poisson's ratio and heat")
        << QStringList{two, R"(physics={"type": "elasticity", "temperature": "a*x+1"})",
                       R"(materials=[{"youngs_modulus": 1, "poisson_ratio": "0.25+b/3", "expansion": 1},
                          {"where": "y>0.5", "youngs_modulus": "a", "poisson_ratio": 0.3, "expansion": 2}])",
                       "boundaries[0].value=[0,0]", "quantities[0].of=von_mises"}
        << 0.01;
  }

  void learnsEachKindOfMaterial() {
    const QFETCH(QStringList, overrides);
    const QFETCH(double, for_table);
    Overrides own;
    for (const QString& one : overrides)
      own.push_back(one.toStdString());
    compare_with_finite_elements(_projects.train(square, own), "side", 0.01, for_table);
  }

  /// The whole source leaves through the boundary, wherever it is and however narrow.
  void aSourceThatJumpsAboutIsSolvedButNotLearned() {
    const Project project = _projects.open(
        square,
        {R"(parameters=[{"name": "a", "range": [0.2, 0.8]}, {"name": "q", "range": [1, 2]}])",
         "physics.source=q*(abs(x-a)<1e-4 && abs(y-0.51)<1e-4)",
         R"(quantities=[{"name": "out", "type": "flux", "on": ["left", "bottom"]}])"});
    VERIFY_CLOSE(value_of(WrittenProjects::solve(project, Sample().with("a", 0.3137)), "out"),
                 -1.5 * 4e-8, 1e-3);
    VERIFY_CONTAINS(refusal([&] { project.run(); }), "physics.source: the parameters move");
  }

  void theThicknessMayVary() {
    const Model model = _projects.train(
        square, {R"(parameters=[{"name": "t", "range": [1, 3]}])", "physics.thickness=t",
                 R"(quantities=[{"name": "out", "type": "flux", "on": ["left", "bottom"]}])"});
    VERIFY_CLOSE(value_of(model.predict(Sample().with("t", 2.5)), "out"), -2.5, 1e-3);
    VERIFY_CLOSE(model.monte_carlo({.solves = 0}).quantities[0].deviation, 1 / std::sqrt(3), 0.03);
  }

  void anEditOfARangeOutdatesTheRun() {
    const Project edited(_projects.write("edited.json", slab),
                         {_slab.value().project().folder(), {"parameters[1].range=[10,300]"}});
    VERIFY_CONTAINS(refusal([&] { std::ignore = Model(edited); }), "trained with another setting");
  }

  /// What docs/architecture.md says of a new condition and a new physics: a bar whose stiffness is
  /// given by Lame's constants stands on springs.
  void aConditionOrAPhysicsIsOneEntry() {
    using namespace project;
    ConditionTypes::add({"springs",
                         "Springs",
                         true,
                         {{"stiffness", "", {}, Key::Role::material}},
                         BoundaryType::robin,
                         [](const Values& settings, Boundary& boundary) {
                           boundary.coefficient = settings.at("stiffness")[0];
                         }});
    Equations::add({"lame",
                    true,
                    {},
                    {{"mu", "", {}, Key::Role::material}},
                    [](const MaterialSettings& material) {
                      return MaterialLaw{{.modulus = material.require("mu")[0] * Expression(2.0)}};
                    }});
    const Model model = _projects.train(
        square, {R"(parameters=[{"name": "s", "range": [1, 4]}])",
                 R"(physics={"type": "lame", "plane": "stress"})", R"(materials=[{"mu": 5}])",
                 R"(boundaries=[{"on": "left", "type": "springs", "stiffness": "s"},
                                {"on": "right", "type": "pressure", "value": -3}])"});
    VERIFY_CLOSE(value_of(model.predict(Sample().with("s", 2)), "side"), 3 / 2.0 + 3 / 10.0, 0.005);
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::ParametersTest)
#include "test_parameters.moc"
