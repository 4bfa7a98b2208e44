#include "studio_driver.hpp"

#include "ui/document/defaults.hpp"
#include "ui/panels/form.hpp"

#include <QDropEvent>
#include <QListWidget>
#include <QMimeData>
#include <QSplitter>

namespace rbno::test {

/// What the window does beside the main path: faults, undo, files, closing, and other kinds of
/// part.
class HabitsTest : public QObject {
  Q_OBJECT

  using Step = ui::Step;

  /// Opens a copy of a project of the source tree, with the overrides saved in it.
  std::filesystem::path open_copy(const std::string& project, const Overrides& overrides = {}) {
    std::filesystem::path copy = _scratch->path("copy.json");
    ui::save_settings(ui::load_settings(source_path(project), overrides), copy);
    _user->open({copy});
    return copy;
  }

  void restart() {
    _user.reset();
    _user = std::make_unique<Driver>(_scratch->path("home"));
  }

  void drop(const std::filesystem::path& file) {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(ui::qt(file))});
    QDragEnterEvent enter({500, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent release({500, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(_user->window().windowHandle(), &enter);
    QApplication::sendEvent(_user->window().windowHandle(), &release);
    _user->settle();
  }

  [[nodiscard]] QString dump(const std::string& key) const {
    return ui::qt(_user->settings().at(key).dump());
  }
  [[nodiscard]] int step() const { return _user->find<QListWidget>("steps").currentRow(); }

  std::unique_ptr<Scratch> _scratch;
  std::unique_ptr<Driver> _user;

private Q_SLOTS:
  void init() {
    _scratch = std::make_unique<Scratch>();
    restart();
  }

  void cleanup() {
    ui::apply_theme(false);
    _user.reset();
  }

  void undoesAndRedoesEveryEdit() {
    _user->press(Qt::CTRL | Qt::Key_N);
    std::vector<ui::Settings> states{_user->settings()};
    const auto note = [&] { states.push_back(_user->settings()); };
    _user->press(Qt::Key_P);
    _user->click(Point(1, 1, 0));
    _user->press(Qt::CTRL | Qt::Key_Z); // Takes back the corner
    for (const Point& corner :
         {Point(0, 0, 0), Point(2, 0, 0), Point(1.5, 1, 0), Point(0, 1, 0), Point(0, 0, 0)})
      _user->click(corner);
    QCOMPARE(dump("geometry.shapes[0].points"), "[[0,0],[2,0],[1.5,1],[0,1]]");
    note();
    _user->press(Qt::Key_E);
    _user->click(Point(0.5, 0.5, 0));
    _user->click(Point(0.8, 0.65, 0));
    QCOMPARE(dump("geometry.shapes[1].radii"), "[0.3,0.15]");
    note();
    _user->drag({0.6, 0.55, 0}, {0.9, 0.45, 0});
    QCOMPARE(dump("geometry.shapes[1].centre"), "[0.8,0.4]");
    note();
    _user->choose("geometry.shapes[1].role", "Marks a region");
    note();
    _user->enter("geometry.shapes[1].edge_sizes.rim", "0.01");
    note();
    _user->click_row("shapes", 0);
    _user->click("after geometry.shapes[0].points[2]");
    note();
    _user->keep_screenshot("polygon");
    _user->go_to(Step::material);
    _user->choose("field.type", "By regions");
    note();
    _user->enter("field.regions[1].range[1]", "50");
    QCOMPARE(dump("field.regions"),
             R"([{"group":"polygon1","range":[0.5,2]},{"group":"ellipse1","range":[0.5,50]}])");
    note();
    _user->keep_screenshot("regions");

    for (std::size_t i = states.size() - 1; i > 0; --i) {
      _user->press(Qt::CTRL | Qt::Key_Z);
      QVERIFY(_user->settings() == states[i - 1]);
    }
    QVERIFY(!_user->window().isWindowModified());
    for (std::size_t i = 1; i < states.size(); ++i) {
      _user->press(Qt::CTRL | Qt::SHIFT | Qt::Key_Z);
      QVERIFY(_user->settings() == states[i]);
    }
  }

  void flagsAConditionThatLosesItsSegment() {
    _user->click("card Cooled plate");
    const QString conditions = dump("boundaries");
    _user->drag({0.093, 0.045, 0}, {0.099, 0.051, 0});
    _user->enter("geometry.mesh_size", "0.01");
    QVERIFY(_user->findings().faults.empty());
    _user->click(Point(0.099, 0.051, 0));
    _user->press(Qt::Key_Delete);
    // A new shape in its place does not inherit the condition.
    _user->press(Qt::Key_C);
    _user->drag({0.09, 0.04, 0}, {0.1, 0.04, 0});
    QCOMPARE(dump("boundaries"), conditions);

    _user->click("run");
    _user->finish_run();
    QCOMPARE(step(), static_cast<int>(Step::boundaries));
    QVERIFY(_user->text("banner").startsWith("channels: The part's boundary has no ‘large.rim’"));
    _user->keep_screenshot("lost");
    _user->click("forget large.rim");
    QCOMPARE(dump("boundaries[1].on"), R"(["lower.rim","upper.rim"])");
    QVERIFY(_user->findings().model != nullptr);
  }

  void takesAnImportedPartsNamesInAnyLetterCase() {
    open_copy("projects/bracket.json",
              {"boundaries[0].on[0]=WALL",
               R"(field={"type":"piecewise","regions":[{"group":"Bracket","range":[1,2]}]})"});
    QVERIFY(_user->findings().faults.empty());
    QCOMPARE(dump("boundaries[0].on"), "[\"wall\"]");
    QCOMPARE(_user->settings().text("field.regions[0].group"), "bracket");
    QVERIFY(!_user->workspace().document.is_modified());
  }

  void keepsAMaterialThatWasSetBeforeThePart() {
    _user->press(Qt::CTRL | Qt::Key_N);
    _user->go_to(Step::material);
    _user->enter("field.coefficient", "7 * exp(m)");
    const QString field = dump("field");
    _user->go_to(Step::geometry);
    _user->click("rectangle");
    _user->drag({0, 0, 0}, {2, 1, 0});
    QVERIFY(_user->findings().part != nullptr);
    QCOMPARE(dump("field"), field);
  }

  void removesASplitAfterItsShapeHasMoved() {
    _user->click("card Cast lug");
    _user->go_to(Step::boundaries);
    _user->go_to(Step::geometry);
    _user->click_row("shapes", 2);
    _user->click("later");
    _user->go_to(Step::boundaries);
    _user->click("remove geometry.shapes[3].splits.rim[0]");
    QVERIFY(_user->text("banner").contains("no ‘pin.rim[0.5:1]’"));
  }

  void showsEachFaultBesideItsControl_data() {
    QTest::addColumn<Step>("step");
    QTest::addColumn<QString>("key");
    QTest::addColumn<QString>("typed");
    QTest::addColumn<QString>("message");
    QTest::newRow("comma") << Step::geometry << "geometry.mesh_size"
                           << "0,01"
                           << "with a point";
    QTest::newRow("tiny") << Step::geometry << "geometry.mesh_size"
                          << "1e-7"
                          << "million triangles";
    QTest::newRow("name") << Step::boundaries << "physics.source"
                          << "2*t"
                          << "unknown name 't'";
    QTest::newRow("infinite") << Step::boundaries << "physics.source"
                              << "log(-x)"
                              << "not a finite number";
    QTest::newRow("negative") << Step::material << "field.coefficient"
                              << "m"
                              << "must be positive";
    QTest::newRow("empty") << Step::material << "field.standard_deviation"
                           << ""
                           << "needs a value";
    QTest::newRow("fraction") << Step::elements << "training.steps"
                              << "1.5"
                              << "whole number";
  }

  void showsEachFaultBesideItsControl() {
    QFETCH(Step, step);
    QFETCH(QString, key);
    QFETCH(QString, typed);
    QFETCH(QString, message);
    _user->click("card Cooled plate");
    _user->go_to(step);
    // Run takes what is being typed, and comes back to it.
    _user->type(key, typed);
    _user->press(Qt::CTRL | Qt::Key_R);
    _user->finish_run();
    VERIFY_CONTAINS(_user->text("fault of " + key).toStdString(), message.toStdString());
    QVERIFY(_user->find(key).property("faulty").toBool());
    _user->keep_screenshot(QString("fault-") + QTest::currentDataTag());
    _user->click("undo");
    QCOMPARE(_user->text("fault of " + key), "");
    QVERIFY(_user->findings().model != nullptr);
  }

  void hasAControlWithATipForEverySetting() {
    QSet<QString> controls;
    const auto collect = [&] {
      for (const ui::Form* form : _user->window().findChildren<ui::Form*>()) {
        for (const QWidget* widget : form->findChildren<QWidget*>()) {
          if (widget->isVisible() && !widget->toolTip().isEmpty())
            controls += widget->objectName().remove(QRegularExpression(R"(\[\d+\])"));
        }
      }
    };
    const std::initializer_list<std::pair<std::string, Overrides>> projects{
        {"projects/lug.json", {}},
        {"projects/example.json", {"basis.tolerance=1e-4"}},
        {"projects/heat.json", tiny({"geometry.cells=[16,16]"})},
        {"projects/darcy.json", tiny()},
        {"tests/data/reference/plate2d_diffusion.json", {}}};
    for (const auto& [project, overrides] : projects) {
      open_copy(project, overrides);
      for (const Step page : {Step::geometry, Step::boundaries, Step::material, Step::elements}) {
        _user->go_to(page);
        collect();
        for (const char* list : {"shapes", "groups"}) {
          for (int row = 0;
               _user->look_for(list) != nullptr && row < _user->find<QListWidget>(list).count();
               ++row) {
            _user->click_row(list, row);
            collect();
          }
        }
      }
    }
    const std::initializer_list<std::pair<QString, QString>> keys{
        {"", "name"},
        {"geometry.", "type size cells path mesh_size time_limit"},
        {"geometry.shapes.",
         "name role corner size centre radius radii angle points splits.rim edge_sizes.rim"},
        {"physics.", "type source source_flux weighting poisson_ratio plane symmetry_weight"},
        {"boundaries.", "name type value"},
        {"field.", "type background mean delta gamma correlation_length standard_deviation alpha "
                   "coefficient"},
        {"field.regions.", "name where group distribution range"},
        {"scales.", "length coefficient"},
        {"elements.", "order reference_order solver"},
        {"samples.", "snapshots train validation test seed"},
        {"basis.", "size tolerance"},
        {"network.", "width blocks modes"},
        {"training.", "steps batch points learning_rate seconds"},
        {"quantities.", "name at"}};
    for (const auto& [section, names] : keys) {
      for (const QString& name : names.split(' '))
        QVERIFY2(controls.contains(section + name), qPrintable(section + name));
    }
    QCOMPARE_LE(_user->window().minimumSizeHint().width(), 1366);
    QCOMPARE_LE(_user->window().minimumSizeHint().height(), 680);
  }

  void stopsAndKeepsTheBest() {
    open_copy("projects/elasticity.json", tiny({"training.steps=1000000"}));
    _user->click("run");
    const ui::Runner& runner = _user->workspace().runner;
    Driver::wait_until([&] {
      return runner.is_training() && runner.status().value_or(pipeline::Status()).fraction > 1.5e-4;
    });
    _user->keep_screenshot("running");
    _user->go_to(Step::material);
    QVERIFY(!_user->find("field.mean").isEnabled());
    _user->go_to(Step::run);
    _user->click("keep button");
    _user->finish_run();
    const ui::History history = _user->findings().results->curves.history;
    QCOMPARE_LT(history.back().step, 20000);
    QCOMPARE_LT(history.back().validation_loss, history.front().validation_loss);
    QCOMPARE_LT(_user->findings().results->summary.loss, history.front().validation_loss);

    const Point corner(1.98, 0.98, 0);
    QCOMPARE_GT(_user->colour_at(corner).saturation(), 100);
    const ui::Box straight = _user->view().figure().bounds;
    _user->click("deformed");
    const double moved = (_user->view().figure().bounds.sizes() - straight.sizes()).maxCoeff();
    QVERIFY(moved > 0.02 && moved < 0.25);
    _user->keep_screenshot("deformed");

    _user->go_to(Step::run);
    _user->click("retrain button");
    Driver::wait_until([&] { return runner.is_training(); });
    _user->click("stop");
    _user->finish_run();
    QVERIFY(_user->findings().results != nullptr);
  }

  void closingDuringARunAsksAndKeepsTheWork() {
    open_copy("projects/darcy.json", tiny({"training.steps=1000000"}));
    _user->click("run");
    Driver::wait_until([this] { return _user->workspace().runner.is_training(); });
    _user->expect_question(QMessageBox::Cancel);
    QVERIFY(!_user->window().close());
    QVERIFY(_user->workspace().runner.is_training());
    _user->expect_question(QMessageBox::Yes);
    QVERIFY(_user->window().close());
    QVERIFY(std::filesystem::exists(_scratch->path("copy.run/train.partial/scratch/state.json")));
    restart();
    _user->click("card copy");
    _user->go_to(Step::run);
    QCOMPARE(_user->text("pod"), "Up to date");
  }

  void recoversAfterACrash() {
    const std::filesystem::path file = open_copy("projects/example.json");
    const std::string saved = read_bytes(file);
    _user->enter("name", "Not yet saved");
    const ui::Settings edited = _user->settings();
    QVERIFY(ui::Recovery::find_drafts().empty()); // Its Studio is alive.
    // What a crash leaves is the record as it is now, and no process that holds its lock.
    const std::filesystem::path folder = ui::data_folder("recovery");
    std::filesystem::copy(folder, _scratch->path("left"));
    _user.reset();
    for (const auto& entry : std::filesystem::directory_iterator(_scratch->path("left"))) {
      if (entry.path().extension() == ".json")
        std::filesystem::copy(entry, folder);
    }
    restart();
    _user->keep_screenshot("recovery");
    _user->expect_question(QMessageBox::No);
    _user->open({file});
    QCOMPARE(_user->text("name"), "Cooled plate");
    _user->click("home");
    _user->click("recover");
    QVERIFY(_user->settings() == edited);
    QVERIFY(_user->window().isWindowModified());
    QCOMPARE(read_bytes(file), saved);
    _user->click("save");
    QVERIFY(ui::load_settings(file) == edited);
    QVERIFY(std::filesystem::is_empty(folder));
  }

  void losesNothingWithoutAsking() {
    const std::filesystem::path file = _scratch->write(
        "noted.json", "// Mine\n" + read_bytes(source_path("projects/example.json")));
    drop(file);
    _user->enter("name", "Changed");
    _user->expect_question(QMessageBox::Ok);
    drop(_scratch->write("broken.json", "{\"geometry\": "));
    QVERIFY(_user->questions().back().contains("not valid JSON"));
    _user->expect_question(QMessageBox::Cancel);
    _user->click("new");
    QCOMPARE(_user->text("name"), "Changed");

    _user->expect_question(QMessageBox::Save);
    _user->click("new");
    QCOMPARE(_user->text("name"), "");
    QCOMPARE(ui::load_settings(file).text("name"), "Changed");
    QVERIFY(read_bytes(_scratch->path("noted.json.bak")).starts_with("// Mine"));

    // An unfinished project can be saved and opened, and a failed save leaves it modified.
    _user->enter("name", "Draft");
    std::filesystem::create_directory(_scratch->path("gone"));
    _user->expect_file_dialog(_scratch->path("gone/draft.json"));
    _user->click("save");
    _user->press(Qt::Key_F5);
    QCOMPARE(_user->text("name"), "Draft");
    _user->enter("name", "Later");
    std::filesystem::remove_all(_scratch->path("gone"));
    _user->expect_question(QMessageBox::Ok);
    _user->click("save");
    QVERIFY(_user->questions().back().contains("Save As"));
    QVERIFY(_user->window().isWindowModified());
  }

  void importsAndPicksAPartIn3D() {
    drop(_scratch->write("block.geo",
                         "SetFactory(\"OpenCASCADE\");\nBox(1) = {0, 0, 0, 40, 20, 10};\n"));
    QCOMPARE(_user->text("bounds"), "x from 0 to 40\ny from 0 to 20\nz from 0 to 10");
    QCOMPARE(dump("field.correlation_length"), "28");
    _user->keep_screenshot("imported");
    _user->enter("geometry.mesh_size", "0.01");
    QVERIFY(_user->text("fault of geometry.mesh_size").contains("Give a larger size"));
    _user->press(Qt::Key_Escape);
    QCOMPARE(_user->text("geometry.mesh_size"), "");
    _user->go_to(Step::boundaries);
    _user->choose("physics.type", "Elasticity");
    _user->click(Point(40, 10, 5));
    _user->click("dirichlet");
    _user->click(Point(20, 10, 10));
    _user->click("neumann");
    _user->enter("boundaries[1].value[2]", "-1");
    QCOMPARE(dump("boundaries[1].value"), "[0,0,-1]");
    const mesh::Mesh& mesh = _user->findings().part->mesh;
    const auto normal_of = [&](const std::string& key) {
      return mesh::outward_normal(mesh,
                                  mesh.facets[mesh.boundaries.at(_user->settings().text(key))[0]]);
    };
    VERIFY_NEAR(normal_of("boundaries[0].on[0]").x(), 1, 1e-12);
    VERIFY_NEAR(normal_of("boundaries[1].on[0]").z(), 1, 1e-12);
    const QColor fixed = _user->colour_at({40, 10, 5});
    QCOMPARE_GT(fixed.blue(), 2 * fixed.red());
    _user->keep_screenshot("faces");
    _user->go_to(Step::material);
    _user->click_tab("material tabs", 1);
    _user->keep_screenshot("solid");

    // Saved beside its part, the project names it by a relative path.
    _user->expect_file_dialog(_scratch->path("block.json"));
    _user->click("save");
    VERIFY_CONTAINS(read_bytes(_scratch->path("block.json")), "\"path\": \"block.geo\"");
    drop(_scratch->write("notes.step", "not a part"));
    QVERIFY(_user->text("fault of geometry.path").contains("notes.step"));
    _user->click("undo");
    QVERIFY(_user->findings().model != nullptr);
  }

  /// With one material and u = x on both ends, u = x everywhere and the flux is the material.
  void looksInsideASolidOfMeasuredMaterial() {
    open_copy("projects/darcy.json",
              tiny({R"(geometry={"type":"box","size":[2,1,1],"cells":[5,3,3]})", "physics.source=0",
                    "boundaries[0].value=x", "field.delta=4", "training.steps=40"}));
    _user->click("run");
    _user->finish_run();
    const auto load = [&](const std::string& text) {
      _user->expect_file_dialog(_scratch->write("well.csv", text));
      _user->click("load measured");
    };
    load("x;y;z;k\n0;0;0;n/a\n");
    QVERIFY(_user->text("fault of measured").contains("Line 2"));
    load("x;y;z;k\n0;0;0;70,5\n2;1;1;70,5\n");
    QCOMPARE(_user->text("fault of measured"), "");
    QVERIFY(_user->text("material notes").contains("outside what the network was trained on"));

    const auto scene = [&] { return _user->view().figure().panels.at(0).scene; };
    const auto area = [&] {
      double sum = 0;
      for (Index triangle = 0; triangle < scene()->surface->triangles.rows(); ++triangle)
        sum += scene()->surface->normal(triangle).norm() / 2;
      return sum;
    };
    _user->choose("cut", "Clip across y");
    QCOMPARE(_user->text("cut reading"), "y = 0.5");
    VERIFY_CLOSE(area(), 2 * (2 + 1 + 0.5), 1e-5);
    VERIFY_NEAR((scene()->values - scene()->surface->points.col(0)).cwiseAbs().maxCoeff(), 0, 1e-8);
    _user->keep_screenshot("clipped");
    _user->choose("cut", "Slice across z");
    VERIFY_CLOSE(area(), 2.0, 1e-9);
    _user->choose("scalar", "Flux σ, x");
    VERIFY_CLOSE(scene()->values.mean(), 70.5, 1e-8);
    _user->click("leave measured");
    QVERIFY(_user->look_for("sample") != nullptr);
    QCOMPARE_LT(scene()->values.maxCoeff(), 10);
    _user->keep_screenshot("sliced");
  }

  void remembersTheThemeAndTheLayout() {
    _user->click("card Cooled plate");
    _user->press(Qt::CTRL | Qt::SHIFT | Qt::Key_D);
    _user->click("mesh");
    QCOMPARE(_user->colour_at({0.0125, 0.0125, 0}), ui::Theme::dark().part);
    _user->window().resize(1200, 700);
    _user->settle();
    _user->find<QSplitter>("columns").setSizes({230, 568, 400});
    const QList<int> sizes = _user->find<QSplitter>("columns").sizes();
    QVERIFY(_user->window().close());
    ui::apply_theme(false);
    restart();
    _user->click("card Cooled plate");
    QVERIFY(ui::Theme::current().is_dark);
    QCOMPARE(_user->window().size(), QSize(1200, 700));
    QCOMPARE(_user->find<QSplitter>("columns").sizes(), sizes);
  }

  void hasAPictureForEachExample() {
    for (const ui::Example& example : ui::examples()) {
      QVERIFY(!QImage(":/examples/" + example.name + ".png").isNull());
      QVERIFY(ui::check_settings(example.settings).empty());
    }
    _user->keep_screenshot("start");
    _user->click("card Wall bracket");
    QVERIFY(_user->findings().model != nullptr);
  }
};

} // namespace rbno::test

QTEST_MAIN(rbno::test::HabitsTest)
#include "test_habits.moc"
