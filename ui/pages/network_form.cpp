#include "ui/pages/network_form.hpp"

#include "ui/document/defaults.hpp"

#include "rbno/base/error.hpp"
#include "rbno/learn/architecture.hpp"
#include "rbno/learn/hyperparameters.hpp"
#include "rbno/project/read_learning.hpp"

#include <fmt/format.h>

namespace rbno::ui {
namespace {

using project::NetworkType;

/// Nothing while the key is missing or misspelt.
template <typename Choice>
std::optional<Choice> chosen_option(const Settings& settings, const std::string& key) {
  try {
    return project::read_option<Choice>(project::Setting(settings.at(key)));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// With the choices that are made, and the usual numbers for them.
learn::Hyperparameters usual_hyperparameters(const Settings& settings) {
  project::Project blank;
  if (settings.text("field.type") == "gaussian")
    blank.field = project::GaussianField();
  if (settings.is_elastic())
    blank.physics = project::Elasticity();
  blank.network.type = chosen_option<NetworkType>(settings, "network.type");
  blank.network.preset = chosen_option<project::Preset>(settings, "network.preset");
  blank.training.loss = chosen_option<project::Loss>(settings, "training.loss");
  blank.training.optimiser = chosen_option<project::Optimiser>(settings, "training.optimiser");
  blank.training.schedule = chosen_option<project::Schedule>(settings, "training.schedule");
  blank.training.residual = chosen_option<project::Residual>(settings, "training.residual");
  return learn::make_hyperparameters(blank, project::Basis().size);
}

/// The sizes and rates of one network do not suit another, so they go.
void start_afresh(Settings& settings, const std::string& type, bool is_paper) {
  const Json seconds = settings.at("training.seconds");
  for (const char* key : {"network", "training", "samples.train"})
    settings.set(key, {});
  settings.set("training.seconds", seconds);
  if (type == "gated")
    return;
  settings.set("network.type", type);
  settings.set("network.preset", is_paper ? Json("paper") : Json());
}

class NetworkRows {
public:
  NetworkRows(Form& form, const Settings& settings)
      : _form(form), _settings(settings), _usual(usual_hyperparameters(settings)) {}

  void add_network() {
    const auto tr = [](const char* text) { return QObject::tr(text); };
    const NetworkType type = _usual.type;
    const bool is_paper = _usual.is_plain;
    _form.heading(tr("Network"));
    choice(
        {"network.type",
         tr("Type"),
         tr("The gated network is the fastest and the most accurate. The others are the paper's "
            "and its baselines. A change resets the settings below."),
         {},
         [is_paper](Settings& edited, const Json& name) { start_afresh(edited, name, is_paper); }},
        type, {tr("Gated"), tr("Convolutional"), tr("PCA-Net"), tr("Fourier (FNO)")});
    if (type != NetworkType::gated || is_paper)
      choice(
          {"network.preset",
           tr("Sizes"),
           tr("The paper's sizes and training take many hours without a GPU. A change resets the "
              "settings below."),
           {},
           [type](Settings& edited, const Json& name) {
             start_afresh(edited, spelling(type), name == "paper");
           }},
          is_paper ? project::Preset::paper : project::Preset::cpu,
          {tr("For a CPU"), tr("The paper's")});
    if (type == NetworkType::gated)
      _form.entry({"network.width", tr("Width"),
                   tr("Neurons in each layer. By default the basis size, kept within 128 to 256."),
                   tr("automatic")});
    else
      number("network.width", tr("Width"), tr("Neurons or channels in the first hidden layer."),
             _usual.width);
    number("network.blocks", tr("Blocks"), tr("The depth of the network."), _usual.blocks,
           type == NetworkType::gated || type == NetworkType::fourier);
    if (type == NetworkType::fourier)
      number("network.modes", tr("Frequencies"), tr("How many it keeps along each axis."),
             _usual.modes);
    else
      number("network.modes", tr("Inputs"),
             tr("How many of the field's leading patterns the network sees."), _usual.modes,
             type != NetworkType::convolutional);
    if (learn::takes_image(type) || _settings.has("network.image"))
      _form.entry(
          {"network.image", tr("Pixels"),
           tr("Along the longer side of the picture of the material that the network sees."),
           tr("the mesh's, up to %1").arg(_usual.longest_image)});
  }

  void add_training() {
    const auto tr = [](const char* text) { return QObject::tr(text); };
    _form.heading(tr("Training"));
    if (_usual.type != NetworkType::fourier || _settings.has("training.loss"))
      choice(
          {"training.loss", tr("Learns from"),
           tr("The residual needs no solutions, so it has many more samples than the snapshots.")},
          _usual.loss,
          {tr("The residual"), tr("Snapshots in the basis"), tr("Both of those"),
           tr("Snapshots at the vertices")});
    if (_usual.uses_residual() || _settings.has("training.residual"))
      choice({"training.residual", tr("Residual from"),
              tr("A matrix for each sample, as in the paper, is exact and takes seconds to make.")},
             _usual.residual, {tr("A table of points"), tr("Exact matrices")});
    _form.entry({"training.steps", tr("Steps"),
                 tr("How often the network is improved. The training time grows in step."),
                 has_few_inputs(_settings) ? tr("automatic") : QString::number(_usual.steps)});
    number("training.batch", tr("Batch"), tr("Materials in each step."), _usual.batch);
    number("training.points", tr("Points"),
           tr("Points of the part at which each step checks the equation."), _usual.points,
           _usual.uses_residual() && !_usual.uses_matrices());
    choice({"training.optimiser", tr("Optimiser"),
            tr("A step of SOAP costs more than one of AdamW, and usually gains far more.")},
           _usual.optimiser, {"SOAP", "AdamW"});
    number("training.learning_rate", tr("Learning rate"),
           tr("The size of a step at its largest. Lower it if the loss jumps about."),
           _usual.learning_rate);
    choice(
        {"training.schedule", tr("It falls"), tr("How the learning rate falls during training.")},
        _usual.schedule, {tr("Evenly, to zero"), tr("By a factor, in steps")});
    const bool has_steps = _usual.schedule == project::Schedule::step;
    number("training.decay", tr("Factor"), tr("What the learning rate is multiplied by."),
           _usual.decay, has_steps);
    number("training.decay_steps", tr("Every"), tr("The steps between two falls of the rate."),
           _usual.decay_steps, has_steps);
    number("training.weight_decay", tr("Weight decay"),
           tr("Shrinks the weights in each step, by this times the learning rate."),
           _usual.weight_decay);
    _form.entry({"training.seconds", tr("Time limit"),
                 tr("In seconds. Training is shortened to fit."), tr("none")});
  }

private:
  /// A setting that does not apply has a row only while the project has it.
  template <typename Number>
  void number(const std::string& key, const QString& label, const QString& tip, Number usual,
              bool applies = true) {
    if (applies || _settings.has(key))
      _form.entry({key, label, tip, QString::number(usual)});
  }

  /// @param texts In the order of the enumeration
  template <typename Choice>
  void choice(const Control& control, Choice current, const QStringList& texts) {
    std::vector<Option> options;
    for (const std::string& name : spellings(current))
      options.push_back({name, texts.at(std::ssize(options))});
    _form.choice(control, options, [&settings = _settings, key = control.key, current] {
      return settings.has(key) ? settings.text(key) : spelling(current);
    });
  }

  Form& _form;
  const Settings& _settings;
  learn::Hyperparameters _usual;
};

} // namespace

std::string network_outline(const Settings& settings) {
  const learn::Hyperparameters usual = usual_hyperparameters(settings);
  return fmt::format("{} {} {} {} {} {}", spelling(usual.type), usual.is_plain,
                     spelling(usual.loss), spelling(usual.optimiser), spelling(usual.schedule),
                     spelling(usual.residual));
}

void build_network_form(Form& form, const Settings& settings) {
  NetworkRows rows(form, settings);
  rows.add_network();
  rows.add_training();
}

} // namespace rbno::ui
