#include "mock_device.hpp"
#include "support.hpp"

#include "rbno/base/error.hpp"
#include "rbno/learn/trainer.hpp"
#include "rbno/pipeline/run.hpp"
#include "rbno/pipeline/stored.hpp"
#include "rbno/reduce/device_checks.hpp"
#include "rbno/reduce/torch/mesh_loss.hpp"

namespace rbno::test {

/// Compares the mock device with the CPU or, with RBNO_TEST_GPU set, a GPU.
class DeviceTest : public QObject {
  Q_OBJECT

  static Matrix test_coefficients(const pipeline::Simulation& simulation) {
    Matrix coefficients(simulation.field().centre().size(), 3);
    for (Index i = 0; i < coefficients.cols(); ++i)
      coefficients.col(i) = simulation.sample(Stream::test, i);
    return coefficients;
  }

  static std::string explanation(const std::function<void()>& action) {
    try {
      action();
    } catch (const std::exception& error) {
      return explain(error);
    }
    return {};
  }

  [[nodiscard]] bool is_mock() const { return !_device.name.starts_with("cuda"); }

  /// The message that refuses a run on a faulty mock before anything is stored.
  [[nodiscard]] std::string refusal_with(MockFaults faults) const {
    const pipeline::Simulation simulation(load("projects/darcy.json", tiny()));
    const Scratch scratch;
    pipeline::Observer silent;
    set_mock_faults(faults);
    const std::string message = refusal([&] {
      pipeline::run({simulation, scratch.path("run")}, {.device = _device}, silent);
    });
    return std::filesystem::exists(scratch.path("run")) ? "the run began" : message;
  }

  reduce::Device _device;

private Q_SLOTS:
  void initTestCase() {
    const bool wants_gpu = qEnvironmentVariableIsSet("RBNO_TEST_GPU");
    if (wants_gpu && reduce::gpu_count() == 0)
      QSKIP("There is no GPU.");
    _device = wants_gpu ? reduce::select_device("cuda") : mock_device();
  }

  void cleanup() { set_mock_faults({}); }

  // These two come first, since a device is readied once.

  void unsupportedArchitectureIsRefused() {
    if (!is_mock())
      QSKIP("Only the mock can lack its kernels.");
    VERIFY_CONTAINS(refusal_with({.lacks_kernels = true}),
                    "(CUDA error: no kernel image is available for execution on the device). Use "
                    "--device cpu");
  }

  /// The optimiser's threads then have the first use for linear algebra.
  void trainsOnAStoredBasisToTheSameBits() {
    const pipeline::Simulation simulation(load("projects/darcy.json", tiny({"training.steps=25"})));
    const Scratch scratch;
    const pipeline::Plan plan(simulation, scratch.path("run"));
    pipeline::Observer silent;
    pipeline::run(plan, {.until = pipeline::Stage::pod}, silent);
    const auto train = [&] {
      pipeline::run(plan, {.until = pipeline::Stage::train, .device = _device, .retrain = true},
                    silent);
      return read_bytes(scratch.path("run/train/weights/output.weight.npy"));
    };
    const std::string first = train();
    QVERIFY(!first.empty() && train() == first);
  }

  void runThatCannotFitIsRefused() {
    if (!is_mock())
      QSKIP("Only the mock's memory can be set.");
    VERIFY_CONTAINS(refusal_with({.capacity = 100'000}), "the basis with the mesh would take");
    VERIFY_CONTAINS(refusal_with({.capacity = 2'000'000}), "the network with its samples would");
  }

  void lackOfMemoryIsExplained() {
    const auto exhaust = [](at::Device device) {
      return explanation([&] { std::ignore = at::empty({Index{1} << 50}, device); });
    };
    QCOMPARE(exhaust(at::kCPU), explain(std::bad_alloc()));
    set_mock_faults({.capacity = 1'000'000});
    const std::string message = exhaust(reduce::to_torch(_device));
    QVERIFY(message.starts_with("the GPU is out of memory.") && message.ends_with("--device cpu."));
    QCOMPARE(explanation([] { TORCH_CHECK(false, "any other fault"); }), "any other fault");
  }

  void lossOfASolidIsSmallAndAgreesWithTheCpu() {
    const pipeline::Simulation simulation(
        load("tests/data/manufactured_elasticity_3d.json",
             {"geometry.cells=[3,3,3]", "elements.order=1", "physics.loss=balanced"}));
    const physics::Integrand& loss = simulation.problem().loss();
    const at::Device device = reduce::to_torch(_device);
    const std::size_t before = bytes_on_mock();
    const auto there = reduce::make_mesh_loss(loss, device);
    if (is_mock()) {
      const auto bytes = static_cast<double>(bytes_on_mock() - before);
      QCOMPARE_LT(bytes / static_cast<double>(simulation.mesh().cell_count()), 10'000);
      QCOMPARE_GE(bytes, reduce::batched_loss_bytes(loss));
      QCOMPARE_LE(bytes, 1.3 * reduce::batched_loss_bytes(loss));
    }
    const auto here = reduce::make_mesh_loss(loss, at::kCPU);
    const at::Tensor p = reduce::to_tensor(simulation.field().centre());
    const at::Tensor functions =
        reduce::to_tensor(Random(0, Stream::checks, 0).normal(loss.space->size(), 3));
    QVERIFY(reduce::to_matrix(there->gradients(p.to(device), functions.to(device), true))
                .isApprox(reduce::to_matrix(here->gradients(p, functions, true)), 1e-11));
    QVERIFY(there->integrate(p.to(device), functions.to(device))
                .cpu()
                .allclose(here->integrate(p, functions), 1e-11));
  }

  void tensorOnTheWrongDeviceIsCaught() {
    const at::Tensor there = at::ones({2, 2}, reduce::to_torch(_device));
    QCOMPARE(there.mm(there).sum().item<float>(), 8.0F);
    QVERIFY_THROWS_EXCEPTION(std::exception, there.mm(at::ones({2, 2})));
    QVERIFY_THROWS_EXCEPTION(std::exception, there.add(at::ones({2})));
  }

  void absentGpuIsRefused() {
    const std::string absent = "cuda:" + std::to_string(reduce::gpu_count());
    const std::string message = refusal([&] { reduce::select_device(absent); });
    VERIFY_CONTAINS(message, "there is no GPU " + absent);
    VERIFY_CONTAINS(message, "--device cpu");
  }

  void runAgreesWithTheCpu_data() {
    QTest::addColumn<QString>("file");
    QTest::addColumn<QString>("setting");
    QTest::newRow("regions") << "heat"
                             << "physics.weighting=energy";
    QTest::newRow("a sketch") << "darcy"
                              << "samples.snapshots=1030";
    QTest::newRow("components") << "elasticity"
                                << "physics.symmetry_weight=1";
    for (const char* file : {"heat", "darcy", "elasticity"})
      QTest::addRow("balanced %s", file) << file << "physics.loss=balanced";
    for (const char* file : {"heat", "darcy"})
      QTest::addRow("%s with parameters", file) << file << R"(physics.loss=balanced;
        parameters=[{"name": "h", "range": [1, 3]}, {"name": "q", "range": [1, 2]}];
        materials=[{"conductivity": [1, "h"], "source": "q"}];
        boundaries[1]={"on": "top", "type": "convection", "coefficient": "h", "ambient": 1})";
  }

  void runAgreesWithTheCpu() {
    QFETCH(const QString, file);
    QFETCH(const QString, setting);
    // On so coarse a mesh, the wells of the Darcy problem would drown all else in the loss.
    const char* source = file == "elasticity" ? "physics.source=[0,1]" : "physics.source=1";
    Overrides overrides{"geometry.cells=[8,8]", source};
    for (const QString& one : setting.split(';'))
      overrides.push_back(one.trimmed().toStdString());
    const pipeline::Simulation simulation(
        load("projects/" + file.toStdString() + ".json", tiny(overrides)));
    const Scratch scratch;
    const pipeline::Plan here(simulation, scratch.path("here"));
    const pipeline::Plan there(simulation, scratch.path("there"));
    pipeline::Observer silent;
    const analysis::TestSummary expected = pipeline::run(here, {}, silent).test.value();
    const analysis::TestSummary found =
        pipeline::run(there, {.device = _device}, silent).test.value();
    VERIFY_CLOSE(found.rb_loss, expected.rb_loss, 1e-3);
    // The signs of the basis functions may differ, and with them the course of training.
    VERIFY_CLOSE(found.loss, expected.loss, 0.1);

    // Each model answers alike on the device that it was not trained on.
    const Matrix p = test_coefficients(simulation);
    for (const pipeline::Plan* plan : {&here, &there}) {
      const auto on_cpu = pipeline::load_surrogate(*plan, {});
      const auto on_device = pipeline::load_surrogate(*plan, _device);
      const reduce::FullSolutions answers = on_device->predict_in_full(p);
      QVERIFY(answers.functions.isApprox(on_cpu->predict_in_full(p).functions, 1e-5));
      const Matrix start = on_cpu->predict(p);
      QVERIFY(on_device->losses(p, start).isApprox(on_cpu->losses(p, start), 1e-10));
      QVERIFY(answers.losses.isApprox(on_cpu->losses(p, start), 1e-4));
      QVERIFY(on_cpu->losses(p, on_device->refine(p, start))
                  .isApprox(on_cpu->losses(p, on_cpu->refine(p, start)), 1e-3));
    }
  }

  void otherNetworksAgreeWithTheCpu_data() {
    QTest::addColumn<QString>("network");
    QTest::addColumn<QString>("loss");
    QTest::newRow("the paper's") << R"({"preset":"paper","width":2})"
                                 << "both";
    QTest::newRow("pca") << R"({"type":"pca","width":8})"
                         << "coefficients";
    QTest::newRow("fourier") << R"({"type":"fourier","width":4,"blocks":1})"
                             << "grid";
  }

  void otherNetworksAgreeWithTheCpu() {
    QFETCH(const QString, network);
    QFETCH(const QString, loss);
    const pipeline::Simulation simulation(load(
        "projects/darcy.json",
        tiny({"geometry.cells=[6,6]", "physics.source=1", "network=" + network.toStdString(),
              "training.loss=" + loss.toStdString(), "training.steps=8", "training.optimiser=adamw",
              "samples.train=8", "samples.validation=4", "basis.size=4"})));
    const Scratch scratch;
    const pipeline::Plan plan(simulation, scratch.path("run"));
    pipeline::Observer silent;
    pipeline::run(plan, {.until = pipeline::Stage::train}, silent);
    const learn::TrainingRecord here = pipeline::load_history(plan).back();
    const Matrix p = test_coefficients(simulation);
    const Matrix outputs = pipeline::load_surrogate(plan, {})->run_network(p);
    QVERIFY(pipeline::load_surrogate(plan, _device)->run_network(p).isApprox(outputs, 1e-4));

    std::filesystem::remove_all(plan.matrices().path());
    pipeline::run(plan, {.until = pipeline::Stage::train, .device = _device, .retrain = true},
                  silent);
    VERIFY_CLOSE(pipeline::load_history(plan).back().validation_loss, here.validation_loss, 1e-2);
  }

  void dataStaysOnTheDevice() {
    if (!is_mock())
      QSKIP("Only the mock counts its transfers.");
    const pipeline::Simulation simulation(load("projects/darcy.json", tiny({"physics.source=1"})));
    const Scratch scratch;
    const pipeline::Plan plan(simulation, scratch.path("run"));
    pipeline::Observer silent;
    pipeline::run(plan, {.until = pipeline::Stage::train}, silent);

    // A step sends the numbers of its samples and points, and the weights of the points.
    const reduce::ResidualTable table = pipeline::load_table(plan);
    const learn::Hyperparameters hyperparameters =
        learn::make_hyperparameters(simulation.project(), table.size());
    learn::Trainer trainer(simulation.field(), simulation.field().modes(hyperparameters.modes),
                           table, hyperparameters, _device);
    std::size_t before = bytes_transferred();
    trainer.step();
    QCOMPARE_GT(bytes_transferred(), before);
    QCOMPARE_LE(bytes_transferred() - before,
                3 * sizeof(Index) * (hyperparameters.batch + hyperparameters.points));

    // Refinement passes over the mesh several times, and moves less than one solution.
    const auto surrogate = pipeline::load_surrogate(plan, _device);
    const Vector p = simulation.sample(Stream::test, 0);
    const Matrix start = Matrix::Zero(1, table.size());
    before = bytes_transferred();
    QVERIFY(surrogate->refine(p, start) != start);
    QCOMPARE_LT(bytes_transferred() - before, sizeof(double) * simulation.problem().space().size());
  }
};

} // namespace rbno::test

QTEST_GUILESS_MAIN(rbno::test::DeviceTest)
#include "test_device.moc"
