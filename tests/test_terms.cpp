#include "written_project.hpp"

#include "rbno/project/expression.hpp"

#include <numbers>

namespace rbno::test {

/// Materials, conditions and loads against exact solutions.
class TermsTest : public QObject {
  Q_OBJECT

  /// The root mean square error of u's first component at some points of the unit square or cube,
  /// which all lie below its diagonal.
  static double error_of(const Prediction& answer, const std::string& exact, int dimension) {
    constexpr int count = 200;
    Random random(0, Stream::checks, 0);
    double sum = 0;
    for (int i = 0; i < count; ++i) {
      const double x = random.uniform();
      const Point point(x, x * (0.25 + 0.5 * random.uniform()),
                        dimension == 3 ? random.uniform() : 0);
      sum += std::pow(answer.at({point.data(), point.data() + dimension}).u[0] -
                          project::Expression(exact, {})(point)[0],
                      2);
    }
    return std::sqrt(sum / count);
  }

  static constexpr const char* square = R"("geometry": {"type": "rectangle", "size": [1, 1]})";
  static constexpr const char* cube = R"("geometry": {"type": "box", "size": [1, 1, 1]})";

  /// A steel plate of 200 x 20 mm.
  static constexpr const char* plate = R"({"units": "mm",
    "geometry": {"type": "rectangle", "size": [200, 20], "cells": [10, 2]},
    "physics": {"type": "elasticity", "plane": "stress"},
    "materials": [{"youngs_modulus": 210000, "poisson_ratio": 0.3, "expansion": 1.2e-5}],
    "boundaries": [{"on": "left", "type": "slip"}, {"on": "bottom", "type": "slip"}],
    "quantities": [{"name": "end", "type": "mean", "of": "u_x", "on": "right"},
                   {"name": "reaction", "type": "flux", "on": "left"},
                   {"name": "mises", "type": "point", "of": "von_mises", "at": [90, 7]},
                   {"name": "first", "type": "max", "of": "principal_1"},
                   {"name": "second", "type": "mean", "of": "principal_2"},
                   {"name": "third", "type": "min", "of": "principal_3", "on": "top"}]})";

  static constexpr const char* wall = R"({"units": "m",
    "geometry": {"type": "rectangle", "size": [0.3, 2], "cells": [6, 4]},
    "physics": {"type": "diffusion"},
    "materials": [{"name": "brick", "conductivity": 0.8},
                  {"name": "wool", "where": "x > 0.2", "conductivity": 0.04}],
    "boundaries": [{"on": "left", "type": "convection", "coefficient": 8, "ambient": 293},
                   {"on": "right", "type": "convection", "coefficient": 25, "ambient": 263}],
    "quantities": [{"name": "loss", "type": "flux", "on": "left"},
                   {"name": "inside", "type": "min", "on": "left"},
                   {"name": "wool", "type": "max", "group": "wool"}]})";

  WrittenProjects _projects;

private Q_SLOTS:
  void convergesAtTheOptimalRate_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("exact");
    QTest::addColumn<int>("dimension");
    const auto row = [](const char* name, int dimension, const char* exact, const char* text) {
      QTest::newRow(name) << QString("{%1, %2}").arg(dimension == 2 ? square : cube, text)
                          << QString(exact) << dimension;
    };
    row("anisotropy", 2, "sin(x+2*y)", R"j("physics": {"type": "diffusion"},
      "materials": [{"conductivity": [[2, 0.5], [0.5, 1]], "source": "8*sin(x+2*y)"}],
      "boundaries": [{"on": ["left", "bottom", "top"], "type": "dirichlet", "value": "sin(x+2*y)"},
                     {"on": "right", "type": "neumann", "value": "3*cos(x+2*y)"}])j");
    row("anisotropy in 3D", 3, "sin(x+y+z)", R"j("physics": {"type": "diffusion"},
      "materials": [{"conductivity": [1, 2, 5], "source": "8*sin(x+y+z)"}],
      "boundaries": [{"on": ["left", "right", "bottom", "top", "front", "back"],
                      "type": "dirichlet", "value": "sin(x+y+z)"}])j");
    row("graded conductivity", 2, "sin(x+2*y)", R"j("physics": {"type": "diffusion"},
      "materials": [{"conductivity": ["1+x", "2+y"],
                     "source": "(9+x+4*y)*sin(x+2*y) - 3*cos(x+2*y)"}],
      "boundaries": [{"on": ["left", "right", "bottom", "top"], "type": "dirichlet",
                      "value": "sin(x+2*y)"}])j");
    row("convection alone", 2, "exp(x)*cos(y)", R"j("physics": {"type": "diffusion"},
      "materials": [{"conductivity": 1}],
      "boundaries": [
        {"on": "right", "type": "convection", "coefficient": "2+y",
         "ambient": "exp(x)*cos(y)*(1+1/(2+y))"},
        {"on": "left", "type": "convection", "coefficient": 0.5, "ambient": "-cos(y)"},
        {"on": "top", "type": "neumann", "value": "-exp(x)*sin(y)"}])j");
    row("convection in 3D", 3, "exp(x)*cos(y+z)", R"j("physics": {"type": "diffusion"},
      "materials": [{"conductivity": 1, "source": "exp(x)*cos(y+z)"}],
      "boundaries": [
        {"on": ["left", "bottom", "top", "front", "back"], "type": "neumann",
         "value": "exp(x)*(nx*cos(y+z) - (ny+nz)*sin(y+z))"},
        {"on": "right", "type": "convection", "coefficient": 4, "ambient": "1.25*exp(x)*cos(y+z)"}])j");
    // With nu = 1/4 and E = 5/2, both Lame constants are 1.
    row("thermal strain", 2, "5/3*sin(x)", R"j(
      "physics": {"type": "elasticity", "temperature": "100*cos(x)"},
      "materials": [{"youngs_modulus": 2.5, "poisson_ratio": 0.25, "expansion": 0.01}],
      "boundaries": [{"on": ["left", "bottom", "top"], "type": "slip"}])j");
    row("thermal strain in 3D", 3, "5/3*sin(x)", R"j(
      "physics": {"type": "elasticity", "temperature": "100*cos(x)"},
      "materials": [{"youngs_modulus": 2.5, "poisson_ratio": 0.25, "expansion": 0.01}],
      "boundaries": [{"on": ["left", "bottom", "top", "front", "back"], "type": "slip"}])j");
    row("gravity and pressure", 2, "sin(x)", R"j(
      "physics": {"type": "elasticity", "gravity": [1.5, 0]},
      "materials": [{"youngs_modulus": 2.5, "poisson_ratio": 0.25, "density": "2*sin(x)"}],
      "boundaries": [{"on": ["left", "bottom"], "type": "slip"},
                     {"on": "top", "type": "pressure", "value": "-cos(x)"},
                     {"on": "right", "type": "pressure", "value": "-3*cos(x)"}])j");
    // u = r^2 (x, y) has no shear on any line through the origin.
    QTest::newRow("slanted slip") << QString(R"j({
      "geometry": {"type": "sketch", "shapes": [
        {"name": "wedge", "type": "polygon", "points": [[0, 0], [1, 0.2], [1, 0.8]]}]},
      "physics": {"type": "elasticity", "poisson_ratio": 0.25, "source": ["-24*x", "-24*y"]},
      "field": {"type": "piecewise", "background": 2.5},
      "boundaries": [{"on": ["wedge.side1", "wedge.side3"], "type": "slip"},
                     {"on": "wedge.side2", "type": "neumann",
                      "value": ["10*x^2 + 6*y^2", "4*x*y"]}]})j")
                                  << QString("(x^2+y^2)*x") << 2;
  }

  void convergesAtTheOptimalRate() {
    const QFETCH(QString, text);
    const QFETCH(QString, exact);
    const QFETCH(int, dimension);
    const auto solve = [&](int cells) {
      return _projects.solve(
          text.toStdString(),
          {text.contains("sketch") ? fmt::format("geometry.mesh_size={}", 0.5 / cells)
           : dimension == 2        ? fmt::format("geometry.cells=[{0},{0}]", cells)
                                   : fmt::format("geometry.cells=[{0},{0},{0}]", cells)});
    };
    const Prediction coarse = solve(dimension == 2 ? 8 : 3);
    const Prediction fine = solve(dimension == 2 ? 16 : 6);
    // Order 1 has the rate 2 in energy, and 3 for u.
    VERIFY_NEAR(std::log2(coarse.relative_estimate() / fine.relative_estimate()), 2, 0.15);
    VERIFY_NEAR(std::log2(error_of(coarse, exact.toStdString(), dimension) /
                          error_of(fine, exact.toStdString(), dimension)),
                3, 0.4);
  }

  void aWallLosesWhatItsResistancesSay() {
    const double flux = 30 / (1 / 8.0 + 0.2 / 0.8 + 0.1 / 0.04 + 1 / 25.0);
    const Prediction answer = _projects.solve(wall);
    VERIFY_CLOSE(value_of(answer, "loss"), 2 * flux, 1e-9);
    VERIFY_CLOSE(value_of(answer, "inside"), 293 - flux / 8, 1e-11);
    VERIFY_CLOSE(value_of(answer, "wool"), 293 - flux * (1 / 8.0 + 0.2 / 0.8), 1e-11);
    QCOMPARE(answer.quantity("loss").unit, "W/m");

    const Prediction thick = _projects.solve(wall, {"physics.thickness=4"});
    VERIFY_CLOSE(value_of(thick, "loss"), 8 * flux, 1e-9);
    QCOMPARE(thick.quantity("loss").unit, "W");
  }

  void aPartAtTheTemperatureOfTheAirIsAtRest() {
    const Prediction answer = _projects.solve(wall, {"boundaries[1].ambient=293"});
    VERIFY_CLOSE(value_of(answer, "inside"), 293.0, 1e-12);
    QCOMPARE_LT(answer.cautious_estimate(), 0.01);
  }

  /// For a fin with a fixed root, the error's energy is the excess of the answer's over the exact.
  void theBoundHoldsWithConvectionAndAnisotropy() {
    const std::string fin = R"j({
      "geometry": {"type": "rectangle", "size": [1, 0.1], "cells": [4, 1]},
      "physics": {"type": "diffusion"}, "materials": [{"conductivity": [2, 0.3]}],
      "boundaries": [{"on": "left", "type": "dirichlet", "value": 1},
                     {"on": "top", "type": "convection", "coefficient": 3, "ambient": 0}],
      "quantities": [{"name": "flow", "type": "flux", "on": "left"}]})j";
    const double exact =
        value_of(_projects.solve(fin, {"geometry.cells=[200,20]", "elements.order=2"}), "flow");
    for (const char* order : {"elements.order=0", "elements.order=1"}) {
      const ErrorBound bound = _projects.solve(fin, {order}).energy_bound().value();
      const double error = std::sqrt(std::pow(bound.absolute / bound.relative, 2) - exact);
      QCOMPARE_GT(bound.absolute, error);
      QCOMPARE_LT(bound.absolute, 2.5 * error);
    }
  }

  void aTotalIsSpreadOverTheThickness() {
    const Prediction answer = _projects.solve(
        plate,
        {"physics.thickness=5",
         R"(boundaries[2]={"on": "right", "type": "neumann", "value": [12000, 0], "total": true})"});
    VERIFY_CLOSE(value_of(answer, "end"), 120.0 * 200 / 210000, 1e-8);
    VERIFY_CLOSE(value_of(answer, "reaction"), -12000.0, 1e-8);
    VERIFY_CLOSE(value_of(answer, "first"), 120.0, 1e-7);
    VERIFY_NEAR(value_of(answer, "third"), 0, 1e-4);
  }

  void aFreePartExpandsWithoutStress() {
    const Prediction answer = _projects.solve(plate, {"physics.temperature=80"});
    VERIFY_CLOSE(value_of(answer, "end"), 200 * 80 * 1.2e-5, 1e-9);
    VERIFY_NEAR(value_of(answer, "mises"), 0, 1e-6);
    QCOMPARE_LT(answer.cautious_estimate(), 0.01);
  }

  void planeStrainHasItsStressAlongZ() {
    const double stress = 210000 * 80 * 1.2e-5;
    const Prediction warm =
        _projects.solve(plate, {"physics.temperature=80", "physics.plane=strain"});
    VERIFY_CLOSE(value_of(warm, "end"), 1.3 * 200 * 80 * 1.2e-5, 1e-9);
    VERIFY_CLOSE(value_of(warm, "mises"), stress, 1e-7);
    VERIFY_CLOSE(value_of(warm, "third"), -stress, 1e-7);

    const Prediction pressed = _projects.solve(
        plate,
        {"physics.plane=strain", R"(parameters=[{"name": "nu", "range": [0.1, 0.45]}])",
         "materials[0].poisson_ratio=nu",
         R"(boundaries[2]={"on": "right", "type": "pressure", "value": 50})"},
        Sample().with("nu", 0.4));
    VERIFY_CLOSE(value_of(pressed, "second"), -0.4 * 50, 1e-7);
    VERIFY_CLOSE(value_of(pressed, "mises"), 50 * std::sqrt(1 - 0.4 + 0.16), 1e-7);
  }

  void aTurnedBlockSlipsOnItsFaces() {
    _projects.write("turned.geo", R"(SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 100, 10, 10};
      Rotate {{1, 2, 3}, {0, 0, 0}, 0.7} {Volume{1};}
      Physical Volume("bar") = {1}; Physical Surface("walls") = {1, 3, 5};
      Physical Surface("end") = {2};)");
    const Prediction answer = _projects.solve(R"({
      "geometry": {"type": "file", "path": "turned.geo", "mesh_size": 10},
      "physics": {"type": "elasticity"},
      "materials": [{"youngs_modulus": 70000, "poisson_ratio": 0.33}],
      "boundaries": [{"on": "walls", "type": "slip"}, {"on": "end", "type": "pressure", "value": 35}],
      "quantities": [{"name": "far", "type": "max", "of": "u"},
                     {"name": "stress", "type": "mean", "of": "principal_3"}]})");
    VERIFY_CLOSE(value_of(answer, "far"), 5e-4 * std::hypot(100, 3.3, 3.3), 1e-6);
    VERIFY_CLOSE(value_of(answer, "stress"), -35.0, 1e-6);
  }

  /// Thiem's drawdown, in a quarter of an aquifer and in the whole.
  void aWellDrawsItsWholeRate() {
    const std::string aquifer = R"j({
      "geometry": {"type": "rectangle", "size": [400, 400], "cells": [20, 20]},
      "physics": {"type": "diffusion", "thickness": 10,
                  "point_sources": [{"at": [0, 0], "value": -0.005}]},
      "materials": [{"conductivity": 1e-4}],
      "boundaries": [{"on": ["right", "top"], "type": "dirichlet",
                      "value": "0.02/(2*pi*1e-3)*log(sqrt(x^2+y^2)/400)"}],
      "quantities": [{"name": "inflow", "type": "flux", "on": ["right", "top"]},
                     {"name": "head", "type": "point", "at": [90, 120]}]})j";
    const Project project = _projects.open(aquifer);
    VERIFY_CONTAINS(all_notes(project.notes()), "radius of 4");
    const Prediction answer = WrittenProjects::solve(project);
    VERIFY_CLOSE(value_of(answer, "inflow"), 0.005, 1e-4);
    VERIFY_CLOSE(value_of(answer, "head"), 10 / std::numbers::pi * std::log(150.0 / 400), 2e-3);
  }

  void aPointForceReachesTheSupport() {
    const Prediction answer = _projects.solve(
        plate, {R"(physics.point_sources=[{"at": [200, 10], "value": [900, 0], "radius": 3}])",
                "physics.thickness=2"});
    VERIFY_CLOSE(value_of(answer, "reaction"), -900.0, 1e-4);
    VERIFY_CLOSE(value_of(answer, "mises"), 900.0 / 40, 1e-3);
  }

  void aPointSourceDoesNotJumpAGap() {
    const Prediction answer = _projects.solve(R"({
      "geometry": {"type": "sketch", "mesh_size": 4, "shapes": [
        {"name": "upper", "type": "rectangle", "corner": [0, 0.2], "size": [100, 10]},
        {"name": "lower", "type": "rectangle", "corner": [0, -10], "size": [100, 10]}]},
      "physics": {"type": "diffusion", "point_sources": [{"at": [90, 0.2], "value": 6}]},
      "materials": [{"conductivity": 1}],
      "boundaries": [{"on": ["upper.left", "lower.left"], "type": "dirichlet", "value": 0}],
      "quantities": [{"name": "out", "type": "flux", "on": "upper.left"}]})");
    VERIFY_CLOSE(value_of(answer, "out"), -6.0, 1e-4);
  }

  void refusesBadInputBeforeAnyWork_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QStringList>("overrides");
    QTest::addColumn<QString>("says");
    const auto row = [](const char* text, const QStringList& overrides, const char* says) {
      QTest::newRow(says) << QString(text) << overrides << QString(says);
    };
    const QString parameter = R"(parameters=[{"name": "k", "range": [-1, 3]}])";
    row(wall, {"materials[0].conductivity=kk", parameter}, "unknown name 'kk'");
    row(wall, {"materials[0].conductivity=k", parameter}, "must be positive, but is -1 for k = -1");
    row(wall, {R"(materials[0].conductivity=[[2, "k"], ["k", 2]])", parameter},
        "materials[0].conductivity: the conductivity must be symmetric and positive definite");
    row(wall, {"materials[0].conductivity=[[2, 1], [0, 2]]"}, "but is 2, 1, 0, 2");
    row(wall, {"materials[0].conductivity=[1, 2, 3]"}, "does not fit a 2D part");
    row(wall, {"materials[0].conductivity=y-1"}, "must be positive, but is -");
    row(wall, {"materials[0].conductivity=5.9-k*y", parameter}, "for k = 3");
    row(wall, {"boundaries[0].ambient=sqrt(k)", parameter}, "is not a finite number");
    row(wall, {"materials[0].where=x<0.1"}, "cells have no material");
    row(wall, {"materials[1].where=x>1"}, "'wool' has no cell");
    row(wall, {"materials[1].conductivity=null"}, "'wool' has no conductivity");
    row(wall, {"materials[1].density=1"}, "a property of elasticity");
    row(wall, {"materials[1].where=x>k", parameter}, "cannot depend on a parameter");
    row(wall, {"boundaries[0].coefficient=0"},
        "boundaries[0].coefficient: the coefficient must be");
    row(wall, {R"(boundaries[0]={"on": "left", "type": "slip"})"},
        "slip is a condition of elasticity");
    row(wall, {"physics.loss=paper"}, "convection needs the balanced loss");
    row(wall, {"physics.thickness=k", parameter}, "the thickness must be positive");
    row(wall, {R"(physics.point_sources=[{"at": [1, 1], "value": 1}])"}, "point_sources[0].at");
    row(wall, {R"(parameters=[{"name": "x", "range": [0, 1]}])"},
        "'x' already has another meaning");
    row(wall, {parameter, R"(parameters[1]={"name": "K", "range": [0, 1]})"}, "used twice");
    row(plate,
        {R"(boundaries[0]={"on": "left", "type": "convection", "coefficient": 1, "ambient": 0})"},
        "convection is a condition of diffusion");
    row(plate, {"physics.loss=paper"}, "materials needs the balanced loss");
    row(plate, {"physics.gravity=[0, -9810]"}, "no density, which physics.gravity needs");
    row(plate, {"materials[0].poisson_ratio=0.5"}, "Poisson's ratio must lie between");
    row(plate, {"materials[0].poisson_ratio=null"}, "no poisson_ratio");
    row(plate, {"boundaries[1].on=right"}, "stop it from sliding");
    row(plate,
        {R"(boundaries[2]={"on": "right", "type": "neumann", "value": ["y", 0], "total": true})"},
        "cannot depend on the position");
    row(plate,
        {R"(geometry={"type": "sketch", "shapes": [{"name": "disc", "type": "circle", "centre": [0, 0], "radius": 1}]})",
         R"(boundaries=[{"on": "disc.rim", "type": "slip"}])", "quantities=[]"},
        "slip needs a flat face");
  }

  void refusesBadInputBeforeAnyWork() {
    const QFETCH(QString, text);
    const QFETCH(QStringList, overrides);
    const QFETCH(QString, says);
    Overrides own;
    for (const QString& one : overrides)
      own.push_back(one.toStdString());
    VERIFY_CONTAINS(refusal([&] { std::ignore = _projects.open(text.toStdString(), own); }),
                    says.toStdString());
  }

  void runSaysWhatToVary() {
    VERIFY_CONTAINS(refusal([&] { _projects.open(wall).run(); }), "Add a parameter");
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::TermsTest)
#include "test_terms.moc"
