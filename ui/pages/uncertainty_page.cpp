#include "ui/pages/uncertainty_page.hpp"

#include "ui/export/encode.hpp"
#include "ui/export/vtu_files.hpp"

#include "rbno/base/error.hpp"
#include "rbno/pipeline/uncertainty_json.hpp"

#include <QTabWidget>
#include <QToolBar>
#include <fmt/format.h>

namespace rbno::ui {
namespace {

/// An entry for a number that is no setting of the project.
/// @param take Gets nothing if the text is empty or no number
Entry* make_number(const QString& name, const QString& tip, const QString& text,
                   const std::function<void(std::optional<double>)>& take) {
  auto* entry = new Entry(Syntax::number());
  entry->setObjectName(name);
  set_tip(*entry, tip);
  entry->show_text(text);
  QObject::connect(entry, &QLineEdit::textEdited, entry, [entry, take] {
    set_style(*entry, "faulty", !entry->complaint().isEmpty());
    const Json value = entry->value();
    take(value.is_number() ? std::optional(value.get<double>()) : std::nullopt);
  });
  return entry;
}

/// The network, and the quantities less their thresholds.
std::string question_of(const Results& results, const Settings& settings) {
  Json quantities = settings.at("quantities");
  for (Json& quantity : quantities)
    quantity.erase("thresholds");
  return results.key + quantities.dump();
}

} // namespace

UncertaintyPage::UncertaintyPage(Workspace& workspace, QAction* exporter)
    : Page(workspace, Step::uncertainty),
      _commands(
          new JobBar("uncertainty", tr("Sample"), tr("Answer for many random inputs"), exporter)),
      _nothing(make_paragraph({}, "quiet")), _tabs(new QTabWidget),
      _distribution(new ChartView("distribution", {})),
      _exceedance(new ChartView("exceedance", {})), _sobol(new ChartView("sobol", {})),
      _fields(make_view("spread view")) {
  _nothing->setObjectName("no uncertainty");
  _nothing->setAlignment(Qt::AlignCenter);
  _tabs->setObjectName("uncertainty tabs");
  QWidget* pair = stack_up(QBoxLayout::LeftToRight, {{_distribution, 1}, {_exceedance, 1}});
  _tabs->addTab(stack_up(QBoxLayout::TopToBottom, {{pair, 1}, {_sobol, 1}}), tr("Quantities"));
  _tabs->addTab(make_fields_tab(), tr("Fields"));
  connect(_commands->start(), &QAction::triggered, this, &UncertaintyPage::start);
  connect(_commands->stop(), &QAction::triggered, &_job, &Job::cancel);
  add(_commands);
  add(_nothing, 1);
  add(_tabs, 1);
  connect(_tabs, &QTabWidget::currentChanged, this, &UncertaintyPage::refresh_soon);
  connect(&_job, &Job::failed, this, [this](const Fault& fault) { _failure = fault.message; });
  connect(&_job, &Job::ended, this, [this] {
    _is_running = false;
    refresh_soon();
  });
  connect(&workspace.inspector, &Inspector::changed, this, &UncertaintyPage::adopt_results);
}

QWidget* UncertaintyPage::make_fields_tab() {
  QToolBar* tools = make_tools();
  _scalar = make_menu("scalar", tr("What to show"));
  _scalar->setMinimumContentsLength(15);
  connect(_scalar, &QComboBox::currentIndexChanged, this, &UncertaintyPage::refresh_soon);
  tools->addWidget(_scalar);
  add_fit_tool(*tools, *_fields);
  _fields->set_tool(&_probe);
  _cut_tools = new CutTools;
  connect(_cut_tools, &CutTools::changed, this, &UncertaintyPage::refresh_soon);
  return stack_up(QBoxLayout::TopToBottom, {{tools, 0}, {_cut_tools, 0}, {_fields, 1}});
}

void UncertaintyPage::adopt_results() {
  // Any edit, and Save As, withdraws the results until the inspector has found them again.
  if (_results && !findings().results && findings().part == _results->opened->part &&
      workspace().inspector.is_busy())
    return;
  _results = findings().results;
  const std::string question = _results ? question_of(*_results, settings()) : "";
  if (std::exchange(_question, question) == question)
    return;
  if (_found || _is_running)
    Q_EMIT workspace().document.noted(
        tr("The Monte Carlo samples no longer fit the project, and are dropped."));
  _job.abandon();
  form()->clear();
  _is_running = false;
  _found.reset();
  _failure.clear();
  _fields->show_message({});
  ++_runs;
}

void UncertaintyPage::start() {
  if (!_results)
    return;
  pipeline::UncertaintyOptions options = _options;
  options.degree =
      display_degree(*_results->opened, _results->opened->simulation.project().elements.order);
  _failure.clear();
  _is_running = true;
  _commands->show_status(tr("Starting…"), 0);
  _job.start([this, results = _results, options] {
    std::atomic<Index> last_percent = -1;
    const Progress progress = [&](std::string_view task, Index done, Index total) {
      _job.check();
      if (const Index now = 100 * done / total; last_percent.exchange(now) != now)
        _job.post([this, now, text = tr("Working on the %1…").arg(qt(std::string(task)))] {
          _commands->show_status(text, static_cast<double>(now) / 100);
        });
    };
    const auto found = std::make_shared<const pipeline::Uncertainty>(
        pipeline::propagate(results->opened->simulation, *results->surrogate, options, progress));
    return [this, found] { adopt(found); };
  });
  refresh_soon();
}

void UncertaintyPage::adopt(std::shared_ptr<const pipeline::Uncertainty> found) {
  const bool is_first = !std::exchange(_found, std::move(found));
  ++_runs;
  if (!is_first)
    return;
  _scalars = scalars_of(settings().is_elastic(), dimension());
  std::erase_if(_scalars,
                [](const Scalar& scalar) { return !scalar.column || scalar.is_principal(); });
  fill_menu(*_scalar, names_of(_scalars));
  _cut_tools->adapt(*_results->opened->part->surface);
  _tabs->setTabEnabled(0, !_found->variations.empty());
  _tabs->setCurrentIndex(_found->variations.empty() ? 1 : 0);
  choose_variation(0);
}

void UncertaintyPage::choose_variation(int index) {
  _chosen = index;
  _threshold.reset();
  const pipeline::Simulation& simulation = _results->opened->simulation;
  for (Index i = 0, end = 0; i < std::ssize(simulation.quantities()) && end <= index; ++i) {
    end += simulation.quantities()[i].size();
    if (const auto& own = simulation.project().quantities[i].thresholds;
        end > index && !own.empty())
      _threshold = own.front();
  }
  refresh_soon();
}

const pipeline::QuantityStatistics* UncertaintyPage::variation() const {
  return _found && !_found->variations.empty() ? &_found->variations.at(_chosen) : nullptr;
}

std::vector<Offer> UncertaintyPage::offers() const {
  if (!_found)
    return {};
  return {
      {tr("The statistics of all quantities (JSON)"), "uncertainty.json",
       [results = _results, found = _found](const std::filesystem::path& path) {
         constexpr auto replace = nlohmann::ordered_json::error_handler_t::replace;
         const std::string text =
             pipeline::to_json(results->opened->simulation, *found).dump(2, ' ', false, replace);
         write_file(path, QByteArray::fromStdString(text + '\n'));
       }},
      {tr("The mean and deviation fields, for ParaView (VTU)"), "uncertainty.vtu",
       [found = _found](const std::filesystem::path& path) {
         write_fields(path, found->fields.value());
       }}};
}

std::string UncertaintyPage::outline() const {
  return fmt::format("{} {}", _runs, _chosen);
}

void UncertaintyPage::build(Form& form) {
  build_options(form);
  if (variation() != nullptr)
    build_variation(form);
  form.remark(
      "uncertainty notes",
      [found = _found] {
        return found ? qt(fmt::format("{}", fmt::join(found->notes, "\n\n"))) : QString();
      },
      "");
}

void UncertaintyPage::build_options(Form& form) {
  const auto count = [&](const QString& name, const QString& label, const QString& tip,
                         Index& target) {
    form.row(label, {make_number(name, tip, target < 0 ? QString() : QString::number(target),
                                 [this, &target](std::optional<double> value) {
                                   const double number = value.value_or(-1);
                                   const bool is_count =
                                       number >= 0 && number < 1e15 && number == std::floor(number);
                                   target = is_count ? static_cast<Index>(number) : -1;
                                   refresh_soon();
                                 })});
  };
  form.heading(tr("Monte Carlo"));
  count("uncertainty samples", tr("Samples"),
        tr("How many random inputs the surrogate answers for."), _options.samples);
  count("uncertainty solves", tr("Element solutions"),
        tr("How many further samples are also solved by finite elements at the reference order. "
           "They measure the surrogate's bias, which is then removed."),
        _options.solves);
  form.remark(
      "fault of uncertainty",
      [this] {
        QString fault;
        try {
          pipeline::check_options(_options);
        } catch (const InputError& error) {
          fault = std::min(_options.samples, _options.solves) < 0 ? tr("Give a whole number.")
                                                                  : to_fault(error).message;
        }
        _commands->start()->setEnabled(fault.isEmpty() && _results && !_is_running);
        return fault.isEmpty() ? _failure : fault;
      },
      "error");
}

void UncertaintyPage::build_variation(Form& form) {
  form.heading(tr("With 95% intervals"));
  QComboBox* menu = make_menu("variation", tr("Which quantity to show"));
  for (const pipeline::QuantityStatistics& each : _found->variations)
    menu->addItem(qt(each.label));
  menu->setCurrentIndex(_chosen);
  connect(menu, &QComboBox::activated, this, &UncertaintyPage::choose_variation);
  form.row(tr("Quantity"), {menu});
  for (const Fact& fact : variation_facts(*variation(), _found->options.solves > 0))
    form.reading("uncertainty " + fact.label.trimmed(), fact.label, fact.meaning,
                 [value = fact.value] { return value; });
  Entry* threshold = make_number("threshold", tr("A limit that the quantity should not exceed."),
                                 _threshold ? qt(fmt::format("{}", *_threshold)) : QString(),
                                 [this](std::optional<double> value) {
                                   _threshold = value;
                                   refresh_soon();
                                 });
  threshold->setPlaceholderText(tr("type a limit"));
  form.row(tr("Threshold"), {threshold});
  form.reading("exceedance chance", tr("Chance above it"),
               tr("The share of the samples that give more than the threshold."), [this] {
                 if (!_threshold)
                   return QString("–");
                 const auto [value, low, high] = variation()->distribution.exceedance(*_threshold);
                 return tr("%1% (%2 to %3)")
                     .arg(format_number(100 * value, 3), format_number(100 * low, 3),
                          format_number(100 * high, 3));
               });
  form.remark(
      "threshold note",
      [this] {
        return _threshold && variation()->varies &&
                       !variation()->distribution.has_controls_around(*_threshold)
                   ? tr("Hardly any finite element solution reaches this threshold, so the chance "
                        "may lie outside its interval.")
                   : QString();
      },
      "rough");
}

void UncertaintyPage::update_views() {
  _commands->stop()->setEnabled(_is_running);
  _commands->export_result()->setEnabled(_found != nullptr);
  if (!_is_running)
    _commands->show_status(_found ? tr("%1 samples and %2 finite element solutions")
                                        .arg(format_count(_found->options.samples),
                                             format_count(_found->options.solves))
                                  : QString());
  _nothing->setVisible(!_found);
  _tabs->setVisible(_found != nullptr);
  _nothing->setText(!_results     ? why_no_results()
                    : _is_running ? tr("The result appears here when the sampling has finished.")
                                  : tr("How much do the results vary with the inputs?\nPress "
                                       "‘Sample’ to find out."));
  if (const pipeline::QuantityStatistics* shown = variation();
      shown != nullptr && _tabs->currentIndex() == 0) {
    _distribution->show_chart(distribution_chart(*shown, _threshold));
    _exceedance->show_chart(exceedance_chart(*shown, _threshold));
    _sobol->show_chart(sobol_chart(*shown, _results->opened->simulation.project()));
    _sobol->setVisible(!shown->sobol.empty());
  } else if (_found) {
    const std::optional<Cut> cut = _cut_tools->cut();
    _fields->prepare(fmt::format("{} {} {}", _runs, _scalar->currentIndex(), key_of(cut)),
                     [opened = _results->opened, found = _found, cut,
                      scalar = _scalars.at(_scalar->currentIndex())] {
                       return spread_figure(*opened->part, found->fields.value(), scalar,
                                            symbols_of(opened->simulation).of(scalar.field), cut);
                     });
  }
}

QString UncertaintyPage::advice() const {
  if (!_results)
    return how_to_get_results();
  if (settings().count("quantities") == 0)
    return tr("For histograms and probabilities, first place some quantities.");
  if (_found && _found->options.solves == 0)
    return tr("The intervals cover the sampling alone.");
  return tr("The intervals cover the sampling and the surrogate's bias, but not the error of the "
            "reference solution itself.");
}

} // namespace rbno::ui
