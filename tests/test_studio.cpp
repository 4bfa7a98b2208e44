#include "support.hpp"

#include "ui/main_window.hpp"
#include "ui/views/colour_scale.hpp"
#include "ui/views/training_chart.hpp"
#include "ui/views/vtk_widget.hpp"

#include "rbno/pipeline/run.hpp"

#include <QComboBox>
#include <QLabel>
#include <QLineSeries>
#include <QSignalSpy>
#include <QSpinBox>
#include <QToolBar>

namespace rbno::test {

/// The real window, driven by mouse and keyboard. Set RBNO_SCREENSHOTS to a folder to keep a
/// picture of each state.
class StudioTest : public QObject {
  Q_OBJECT

  static constexpr int patience = 120'000;
  using Activity = ui::Document::Activity;

  void open(const std::string& file, const Overrides& overrides, const std::string& folder) {
    _window->document().open({source_path(file), _scratch.path(folder), overrides});
    wait_until_idle();
  }

  void wait_until_idle() {
    QTRY_COMPARE_WITH_TIMEOUT(_window->document().activity(), Activity::idle, patience);
  }

  void click(const char* action) {
    QTest::mouseClick(
        _window->findChild<QToolBar*>()->widgetForAction(_window->findChild<QAction*>(action)),
        Qt::LeftButton);
  }

  [[nodiscard]] QString text_of(const char* label) const {
    return _window->findChild<QLabel*>(label)->text();
  }

  [[nodiscard]] QLineSeries& validation_curve() const {
    return *qobject_cast<QLineSeries*>(
        _window->findChild<ui::TrainingChart*>()->chart()->series()[1]);
  }

  [[nodiscard]] ui::VtkWidget* canvas(int index) const {
    return _window->findChildren<ui::VtkWidget*>()[index];
  }
  [[nodiscard]] QImage picture(int index) const { return canvas(index)->grabFramebuffer(); }

  static int colour_count(const QImage& image) {
    QSet<QRgb> colours;
    for (int y = 0; y < image.height(); ++y) {
      for (int x = 0; x < image.width(); ++x)
        colours.insert(image.pixel(x, y));
    }
    return static_cast<int>(colours.size());
  }

  static QColor middle(const QImage& image) { return image.pixelColor(image.rect().center()); }

  void keep_screenshot(const QString& name) {
    if (const QString folder = qEnvironmentVariable("RBNO_SCREENSHOTS"); !folder.isEmpty())
      QVERIFY(_window->grab().save(folder + "/" + name + ".png"));
  }

  Scratch _scratch;
  std::unique_ptr<ui::MainWindow> _window;

private Q_SLOTS:
  void init() {
    _window = std::make_unique<ui::MainWindow>();
    _window->show();
    QVERIFY(QTest::qWaitForWindowExposed(_window.get()));
  }

  void cleanup() { _window.reset(); }

  void runsStopsResumesAndCompares() {
    QVERIFY(!_window->findChild<QAction*>("run")->isEnabled());
    keep_screenshot("empty");
    const Overrides overrides = tiny({"training.steps=1000", "elements.reference_order=2"});
    open("projects/elasticity.json", overrides, "beam");
    QCOMPARE(text_of("offline"), "To do");
    QCOMPARE_GT(colour_count(picture(1)), 50);
    keep_screenshot("opened");

    // Stopping from the window's thread shows that its event loop runs during the work.
    const QMetaObject::Connection stopper =
        connect(&validation_curve(), &QLineSeries::pointsReplaced, this, [this] {
          if (validation_curve().count() >= 5)
            click("stop");
        });
    click("run");
    QCOMPARE(_window->document().activity(), Activity::running);
    wait_until_idle();
    disconnect(stopper);
    QVERIFY(text_of("pod").startsWith("Done"));
    QVERIFY(text_of("train").startsWith("Stopped"));
    QVERIFY(_window->document().results() == nullptr);
    const QList<QPointF> first_points = validation_curve().points();
    keep_screenshot("stopped");

    QSignalSpy compared(&_window->document(), &ui::Document::compared);
    click("run");
    QVERIFY(compared.wait(patience));
    QCOMPARE(text_of("pod"), "Up to date");
    QCOMPARE(validation_curve().count(), 51);
    QCOMPARE(validation_curve().points().first(first_points.size()), first_points);
    QCOMPARE(_window->findChild<QComboBox*>()->currentText(), "Von Mises stress");
    for (int view = 0; view < 3; ++view)
      QCOMPARE_GT(colour_count(picture(view)), 50);
    keep_screenshot("results");

    const QImage stress = picture(0);
    QTest::keyClick(_window->findChild<QComboBox*>(), Qt::Key_Down);
    QVERIFY(picture(0) != stress);
    const auto shown = compared.last().front().value<ui::Comparison>();
    const ui::ComparedField& field = shown.fields[1];
    const Index centre = shown.surface.triangles->FindPoint(1, 0.5, 0);
    const auto scale = ui::ColourScale::sequential(
        0, std::max(field.reference.maxCoeff(), field.prediction.maxCoeff()));
    const auto green_of = [&](const Vector& values) {
      return scale.colour_at(scale.position(values[centre])).greenF();
    };
    VERIFY_NEAR(middle(picture(0)).greenF(), green_of(field.reference), 0.015);
    VERIFY_NEAR(middle(picture(1)).greenF(), green_of(field.prediction), 0.015);

    const QImage difference = picture(2);
    QTest::keyClick(_window->findChild<QSpinBox*>(), Qt::Key_Up);
    QVERIFY(compared.wait(patience));
    QVERIFY(picture(2) != difference);

    // Dragging one view moves the others, and a double click brings them back.
    const QImage fitted = picture(0);
    QTest::mousePress(canvas(2), Qt::LeftButton, {}, {50, 50});
    QTest::mouseMove(canvas(2), {90, 70});
    QTest::mouseRelease(canvas(2), Qt::LeftButton, {}, {90, 70});
    QVERIFY(picture(0) != fitted);
    QTest::mouseDClick(canvas(1), Qt::LeftButton);
    QCOMPARE(picture(0), fitted);

    // The engine alone, without a stop, gives the same numbers.
    const pipeline::Case subject(load("projects/elasticity.json", overrides));
    pipeline::Observer silent;
    QCOMPARE(_window->document().results()->summary.loss,
             pipeline::run({subject, _scratch.path("alone")}, {}, silent).test.value().loss);

    click("reload");
    QVERIFY(compared.wait(patience));
    QCOMPARE(text_of("evaluate"), "Up to date");
    QCOMPARE(validation_curve().count(), 51);
  }

  void badProjectLeavesTheOpenOne() {
    open("tests/data/reference/plate3d_diffusion.json", {}, "plate");
    open("projects/darcy.json", tiny({"boundaries.0.on=lfet"}), "darcy");
    QVERIFY(_window->findChild<QLabel*>("error")->isVisible());
    QVERIFY(text_of("error").startsWith("darcy.json: boundaries[0].on: unknown boundary 'lfet'"));
    QCOMPARE(_window->document().subject().mesh().dimension, 3);
    QCOMPARE_GT(colour_count(picture(1)), 50);
    keep_screenshot("error");
  }

  void closingDuringARunKeepsTheWork() {
    open("projects/heat.json", tiny({"training.steps=1000000"}), "heat");
    click("run");
    QTRY_VERIFY_WITH_TIMEOUT(validation_curve().count() > 0, patience);
    QVERIFY(!_window->close());
    QTRY_VERIFY_WITH_TIMEOUT(!_window->isVisible(), patience);
    QVERIFY(std::filesystem::exists(_scratch.path("heat/train.partial/scratch/state.json")));
  }
};

} // namespace rbno::test

QTEST_MAIN(rbno::test::StudioTest)
#include "test_studio.moc"
