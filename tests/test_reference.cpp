#include "support.hpp"

#include "rbno/analysis/surrogate.hpp"
#include "rbno/physics/output.hpp"
#include "rbno/pipeline/input.hpp"

#include <nlohmann/json.hpp>

namespace rbno::test {

/// Our finite element solutions against DOLFINx's.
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
