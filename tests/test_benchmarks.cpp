#include "support.hpp"

#include "rbno/model.hpp"

#include <cmath>

namespace rbno::test {

/// Published problems and hand calculations, through the public interface. Each case prints its
/// figures for docs/verification.md.
class BenchmarksTest : public QObject {
  Q_OBJECT

  static std::filesystem::path file(const std::string& name) {
    return source_path("tests/data/benchmarks/" + name);
  }

  static Prediction solve(const std::string& name) {
    return Model::finite_elements(Project(file(name + ".json")))
        .predict({}, {.quantity_errors = false});
  }

  static double value(const Prediction& answer, const std::string& quantity) {
    const double number = answer.quantity(quantity).values[0];
    qInfo("%s %.6g", quantity.c_str(), number);
    return number;
  }

private Q_SLOTS:
  void meetsNafemsT4() {
    // To the digits that are published.
    VERIFY_NEAR(value(solve("nafems-t4"), "temperature"), 18.3, 0.05);
  }

  void meetsNafemsLe11() { VERIFY_CLOSE(value(solve("nafems-le11"), "stress"), -105e6, 0.01); }

  void meetsIso10211Case2() {
    const Prediction answer = solve("iso10211-2");
    VERIFY_NEAR(value(answer, "flow"), 9.5, 0.1);
    const std::map<std::string, double> temperatures{{"A", 7.1},  {"B", 0.8},  {"C", 7.9},
                                                     {"D", 6.3},  {"E", 0.8},  {"F", 16.4},
                                                     {"G", 16.3}, {"H", 16.8}, {"I", 18.3}};
    for (const auto& [point, temperature] : temperatures)
      VERIFY_NEAR(value(answer, point), temperature, 0.1);
  }

  void meetsIso10211Case4() {
    const Prediction answer = solve("iso10211-4");
    VERIFY_CLOSE(4 * value(answer, "quarter_flow"), 0.540, 0.01);
    VERIFY_NEAR(value(answer, "warmest"), 0.805, 0.005);
  }

  void learnsTheElasticBlock() {
    const Scratch scratch;
    const Project project(file("elastic-block.json"), {.folder = scratch.path("run")});
    project.run({.until = "train", .device = "cpu"});
    const std::vector<Prediction> answers = Model(project).predict_all(
        project.read_samples(file("elastic-block.csv")), {.quantity_errors = false});
    QCOMPARE(answers.size(), std::size_t{2});
    const auto work = [](const Prediction& answer, double lower, double middle, double upper) {
      const double sum = lower * value(answer, "lower") + middle * value(answer, "middle") +
                         upper * value(answer, "upper");
      qInfo("work %.5g, estimate %.2g", sum / 3, answer.cautious_estimate());
      return sum / 3;
    };
    for (const Prediction& answer : answers)
      QVERIFY(answer.method() == "network");
    VERIFY_CLOSE(work(answers[0], 1, -1, -1), 0.6942, 0.01);
    VERIFY_CLOSE(work(answers[1], 1, 0.5, -1), 0.0943, 0.01);
  }

  /// Timoshenko's formula. It leaves out the clamp, which disturbs 1% of the length.
  void bendsABimetalStrip() {
    const double m = 0.4 / 0.6;       // The ratio of the thicknesses, which add up to 1
    const double n = 100'000 / 140e3; // That of the moduli
    const double mismatch = (19e-6 - 1.2e-6) * 80;
    const double curvature = 6 * mismatch * (1 + m) * (1 + m) /
                             (3 * (1 + m) * (1 + m) + (1 + m * n) * (m * m + 1 / (m * n)));
    VERIFY_CLOSE(value(solve("bimetal"), "tip"), curvature * 100 * 100 / 2, 0.01);
  }

  /// Lame's solution plus that for steady conduction through the wall, in plane strain.
  void stressesAHotPipeUnderPressure() {
    const double inner = 100, outer = 110, pressure = 15, rise = 60;
    const double modulus = 200'000, nu = 0.3, expansion = 12e-6;
    const double share = inner * inner / (outer * outer - inner * inner);
    const double logarithm = std::log(outer / inner);
    const double thermal = modulus * expansion * rise / (2 * (1 - nu) * logarithm);
    const double hoop_outside = 2 * pressure * share + thermal * (1 - 2 * share * logarithm);
    const double hoop_inside = hoop_outside + pressure - 2 * thermal * logarithm;
    const double axial = nu * (hoop_inside - pressure) - modulus * expansion * rise;
    const double von_mises =
        std::hypot(hoop_inside + pressure, hoop_inside - axial, axial + pressure) / std::sqrt(2);
    const double growth = outer * (1 - nu * nu) * hoop_outside / modulus;

    const Prediction answer = solve("pipe");
    VERIFY_CLOSE(value(answer, "growth"), growth, 0.002);
    VERIFY_CLOSE(value(answer, "hoop"), hoop_outside, 0.002);
    VERIFY_CLOSE(value(answer, "axial"), axial, 0.002);
    VERIFY_CLOSE(value(answer, "von_mises"), von_mises, 0.002);
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::BenchmarksTest)
#include "test_benchmarks.moc"
