#include "support.hpp"

#include "rbno/physics/output.hpp"
#include "rbno/pipeline/run.hpp"

#include <fmt/format.h>

namespace rbno::test {

/// One problem in two systems of units, with the default scales.
class UnitsTest : public QObject {
  Q_OBJECT

  /// How many of the new units make one metre, one of the coefficient's, and one of u's.
  struct Units {
    double length;
    double coefficient;
    double u;

    [[nodiscard]] double flux() const { return coefficient * u / length; }
  };

  static project::Project problem(bool elastic, const Units& units) {
    const double l = units.length;
    Overrides overrides = tiny(
        {"scales=null", "training.steps=400", "samples.train=4096", "samples.test=48",
         fmt::format("geometry.size=[{},{}]", 0.4 * l, 0.1 * l),
         fmt::format(R"x(field={{"type":"gaussian","correlation_length":{},"standard_deviation":0.3,
                        "coefficient":"{}*exp(m)"}})x",
                     0.2 * l, (elastic ? 2.1e11 : 1e-13) * units.coefficient)});
    const double load_size = (elastic ? 1e6 : 1e-8) * units.flux();
    const std::string source = fmt::format("\"{}*x\"", load_size / (l * l));
    const std::string fixed = fmt::format("\"{}*y\"", (elastic ? 1e-5 : 1e5) * units.u / l);
    const std::string pull = fmt::format("\"{}*(1+y/{})\"", load_size, l);
    if (elastic)
      overrides.insert(overrides.end(), {fmt::format("physics.source=[0,{}]", source),
                                         fmt::format("boundaries[0].value=[{},0]", fixed),
                                         fmt::format("boundaries[1].value=[{0},{0}]", pull)});
    else
      overrides.insert(
          overrides.end(),
          {"physics.source=" + source, fmt::format("physics.source_flux=[0,{}]", pull),
           "boundaries[0].value=" + fixed,
           fmt::format(R"(boundaries[1]={{"on":"top","type":"neumann","value":{}}})", pull)});
    return load(elastic ? "projects/elasticity.json" : "projects/darcy.json", overrides);
  }

  struct Outcome {
    physics::PointValue value;
    double relative_estimate;
    analysis::TestSummary test;
  };

  /// With the point values converted back.
  static Outcome outcome(bool elastic, const Units& units) {
    const pipeline::Case subject(problem(elastic, units));
    const analysis::Answer answer =
        analysis::solve(subject.problem(), subject.field(), subject.sample(Stream::test, 0));
    const auto [u, sigma] = physics::value_at(
        subject.problem(), answer.solution,
        subject.locate(std::array{0.31 * units.length, 0.023 * units.length}, ""));
    const Scratch scratch;
    pipeline::Observer silent;
    return {{u / units.u, sigma / units.flux()},
            answer.relative_estimate,
            pipeline::run({subject, scratch.path("run")}, {}, silent).test.value()};
  }

private Q_SLOTS:
  void answersAgree_data() {
    QTest::addColumn<bool>("elastic");
    QTest::newRow("steel in pascals and megapascals") << true;
    QTest::newRow("permeability in square metres and darcies") << false;
  }

  void answersAgree() {
    QFETCH(const bool, elastic);
    const Outcome si = outcome(elastic, {1, 1, 1});
    const Outcome other =
        outcome(elastic, elastic ? Units{1e3, 1e-6, 1e3} : Units{1e2, 1.01325e12, 1e-5});
    QVERIFY(other.value.u.isApprox(si.value.u, 1e-7));
    QVERIFY(other.value.sigma.isApprox(si.value.sigma, 1e-7));
    VERIFY_CLOSE(other.relative_estimate, si.relative_estimate, 1e-7);
    // The network computes in single precision, and training magnifies round-off.
    VERIFY_CLOSE(other.test.relative_h_error, si.test.relative_h_error, 0.05);
    VERIFY_CLOSE(other.test.rb_loss / other.test.fe_loss, si.test.rb_loss / si.test.fe_loss, 1e-3);
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::UnitsTest)
#include "test_units.moc"
