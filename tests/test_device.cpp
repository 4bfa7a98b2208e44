#include "mock_device.hpp"
#include "support.hpp"

#include "rbno/learn/trainer.hpp"
#include "rbno/pipeline/run.hpp"
#include "rbno/pipeline/stored.hpp"
#include "rbno/reduce/tensor.hpp"

namespace rbno::test {

/// Each comparison with the CPU runs on a mock device, and on a GPU where there is one.
class DeviceTest : public QObject {
  Q_OBJECT

  static void add_devices_and_problems() {
    QTest::addColumn<bool>("needs_gpu");
    QTest::addColumn<QString>("file");
    QTest::addColumn<QString>("setting");
    for (const bool needs_gpu : {false, true}) {
      const char* device = needs_gpu ? "cuda" : "mock";
      QTest::addRow("%s, heat", device) << needs_gpu << "heat"
                                        << "physics.weighting=energy";
      QTest::addRow("%s, darcy", device) << needs_gpu << "darcy"
                                         << "samples.snapshots=1030";
      QTest::addRow("%s, elasticity", device) << needs_gpu << "elasticity"
                                              << "physics.symmetry_weight=1";
    }
  }

  static Matrix test_coefficients(const pipeline::Case& subject) {
    Matrix coefficients(subject.field().sites().rows(), 3);
    for (Index i = 0; i < coefficients.cols(); ++i)
      coefficients.col(i) = subject.sample(Stream::test, i);
    return coefficients;
  }

  const reduce::Device _mock = mock_device();

private Q_SLOTS:
  void mockCatchesTensorOnTheWrongDevice() {
    const at::Tensor there = at::ones({2, 2}, reduce::to_torch(_mock));
    QCOMPARE(there.mm(there).sum().item<float>(), 8.0F);
    QVERIFY_THROWS_EXCEPTION(std::exception, there.mm(at::ones({2, 2})));
    QVERIFY_THROWS_EXCEPTION(std::exception, there.index_select(0, at::zeros({1}, at::kLong)));
  }

  void absentGpuIsRefused() {
    const std::string absent = "cuda:" + std::to_string(reduce::gpu_count());
    const std::string message = refusal([&] { reduce::select_device(absent); });
    VERIFY_CONTAINS(message, "there is no GPU " + absent);
    VERIFY_CONTAINS(message, "--device cpu");
  }

  void runAgreesWithTheCpu_data() { add_devices_and_problems(); }
  void runAgreesWithTheCpu() {
    QFETCH(const bool, needs_gpu);
    QFETCH(const QString, file);
    QFETCH(const QString, setting);
    if (needs_gpu && reduce::gpu_count() == 0)
      QSKIP("There is no GPU.");
    const reduce::Device device = needs_gpu ? reduce::select_device("cuda") : _mock;
    const pipeline::Case subject(load("projects/" + file.toStdString() + ".json",
                                      tiny({"geometry.cells=[8,8]", setting.toStdString()})));
    const Scratch scratch;
    const pipeline::Plan here(subject, scratch.path("here"));
    const pipeline::Plan there(subject, scratch.path("there"));
    pipeline::Observer silent;
    const analysis::TestSummary expected = pipeline::run(here, {}, silent).test.value();
    const analysis::TestSummary found =
        pipeline::run(there, {.device = device}, silent).test.value();
    VERIFY_CLOSE(found.rb_loss, expected.rb_loss, 1e-3);
    // The signs of the basis functions may differ, and with them the course of training.
    VERIFY_CLOSE(found.loss, expected.loss, 0.1);

    // Each model answers alike on the device that it was not trained on.
    const Matrix p = test_coefficients(subject);
    for (const pipeline::Plan* plan : {&here, &there}) {
      const auto on_cpu = pipeline::load_surrogate(*plan, {});
      const auto on_device = pipeline::load_surrogate(*plan, device);
      const reduce::FullSolutions answers = on_device->predict_in_full(p);
      QVERIFY(answers.functions.isApprox(on_cpu->predict_in_full(p).functions, 1e-5));
      const Matrix start = on_cpu->predict(p);
      QVERIFY(on_device->losses(p, start).isApprox(on_cpu->losses(p, start), 1e-10));
      QVERIFY(answers.losses.isApprox(on_cpu->losses(p, start), 1e-4));
      QVERIFY(on_cpu->losses(p, on_device->refine(p, start))
                  .isApprox(on_cpu->losses(p, on_cpu->refine(p, start)), 1e-3));
    }
  }

  void dataStaysOnTheDevice() {
    const pipeline::Case subject(load("projects/darcy.json", tiny()));
    const Scratch scratch;
    const pipeline::Plan plan(subject, scratch.path("run"));
    pipeline::Observer silent;
    pipeline::run(plan, {.until = pipeline::Stage::train}, silent);

    // A step sends the numbers of its samples and points, and the weights of the points.
    const reduce::ResidualTable table = pipeline::load_table(plan);
    const learn::Recipe recipe = learn::make_recipe(subject.project(), table.size());
    learn::Trainer trainer(subject.field(), subject.field().modes(recipe.modes), table, recipe,
                           _mock);
    std::size_t before = bytes_transferred();
    trainer.step();
    QCOMPARE_GT(bytes_transferred(), before);
    QCOMPARE_LE(bytes_transferred() - before, 3 * sizeof(Index) * (recipe.batch + recipe.points));

    // Refinement passes over the mesh several times, and moves less than one solution.
    const auto surrogate = pipeline::load_surrogate(plan, _mock);
    const Vector p = subject.sample(Stream::test, 0);
    const Matrix start = surrogate->predict(p);
    before = bytes_transferred();
    QVERIFY(surrogate->refine(p, start) != start);
    QCOMPARE_LT(bytes_transferred() - before, sizeof(double) * subject.problem().space().size());
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::DeviceTest)
#include "test_device.moc"
