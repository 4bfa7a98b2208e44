#include "support.hpp"

#include "rbno/analysis/surrogate.hpp"
#include "rbno/base/parallel.hpp"
#include "rbno/physics/integrate.hpp"
#include "rbno/physics/output.hpp"
#include "rbno/pipeline/input.hpp"

#include <nlohmann/json.hpp>

namespace rbno::test {

/// Our finite element solutions against DOLFINx's and the paper's.
class ReferenceTest : public QObject {
  Q_OBJECT

  static double relative_difference(const double* actual, const std::vector<double>& expected) {
    const auto wanted = Vector::Map(expected.data(), std::ssize(expected));
    return (Vector::Map(actual, wanted.size()) - wanted).cwiseAbs().maxCoeff() /
           wanted.cwiseAbs().maxCoeff();
  }

  const std::string _folder = "tests/data/reference/";
  const nlohmann::json _cases =
      nlohmann::json::parse(read_bytes(source_path(_folder + "values.json")));

private Q_SLOTS:
  void errorOverLossIsThePapers_data() {
    QTest::addColumn<QString>("file");
    QTest::addColumn<QString>("cells");
    QTest::addColumn<double>("published");
    QTest::newRow("heat") << "heat"
                          << "[64,64]" << 5.83e-3 / 4.86e-3;
    QTest::newRow("elasticity") << "elasticity"
                                << "[128,64]" << 2.77e-2 / 6.51e-3;
  }

  /// Table 1 of the paper: order 0 against order 2, as means over 100 samples. Their quotient
  /// varies little between samples, so a few do here.
  void errorOverLossIsThePapers() {
    QFETCH(const QString, file);
    QFETCH(const QString, cells);
    QFETCH(const double, published);
    const pipeline::Case subject(load(
        "projects/" + file.toStdString() + ".json",
        {"geometry.cells=" + cells.toStdString(), R"(elements={"order":0,"reference_order":2})"}));
    const physics::Problem& low = subject.problem();
    const auto high = subject.reference_problem();
    const physics::Solver low_solver(low, fem::Ordering::quick);
    const physics::Solver high_solver(*high, fem::Ordering::quick);
    Vector losses(4);
    Vector errors(4);
    parallel_for(losses.size(), [&](Index i) {
      const Vector p = subject.sample(Stream::test, i);
      const Vector solution = low_solver.solve(p);
      losses[i] = physics::integrate(low.loss(), p, solution)[0];
      errors[i] = physics::squared_distances(high->norm(), high_solver.solve(p),
                                             low.integrand(low.physics().norm, 2), solution,
                                             subject.field().centre())[0];
    });
    VERIFY_CLOSE(errors.sum() / losses.sum(), published, 0.15);
  }

  void agrees_data() {
    QTest::addColumn<int>("index");
    QCOMPARE(_cases.size(), 21U);
    for (int index = 0; index < std::ssize(_cases); ++index)
      QTest::addRow("%s %s", _cases[index]["project"].dump().c_str(),
                    _cases[index]["set"].dump().c_str())
          << index;
  }

  void agrees() {
    QFETCH(const int, index);
    const nlohmann::json& expected = _cases[index];
    Overrides overrides;
    for (const auto& setting : expected["set"].items())
      overrides.push_back(setting.key() + "=" + setting.value().dump());
    const std::string file = expected["project"];
    const pipeline::Case subject(
        load((file.starts_with("plate") ? _folder : "projects/") + file, overrides));
    const pipeline::Input input = expected.contains("values")
                                      ? pipeline::Input(pipeline::RegionValues{expected["values"]})
                                      : pipeline::Formula{expected["coefficient"]};
    const analysis::Answer answer = analysis::solve(subject.problem(), subject.field(),
                                                    pipeline::coefficient_of(subject, input));

    QCOMPARE(answer.solution.size(), expected["dofs"].get<Index>());
    VERIFY_CLOSE(answer.loss, expected["loss"].get<double>(), 1e-3);
    for (const nlohmann::json& probe : expected["probes"]) {
      const physics::PointValue value =
          physics::value_at(subject.problem(), answer.solution,
                            subject.locate(probe["at"].get<std::vector<double>>(), ""));
      QCOMPARE(value.sigma.size(), std::ssize(probe["sigma"]));
      VERIFY_NEAR(relative_difference(value.u.data(), probe["u"]), 0, 1e-3);
      VERIFY_NEAR(relative_difference(value.sigma.data(), probe["sigma"]), 0, 1e-3);
    }
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::ReferenceTest)
#include "test_reference.moc"
