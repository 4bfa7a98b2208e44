#include "ui/figures/study_texts.hpp"

#include "ui/document/settings.hpp"
#include "ui/scene/ticks.hpp"

#include <QLocale>
#include <QObject>

namespace rbno::ui {

StudyText study_text(study::Kind kind) {
  const auto tr = [](const char* text) { return QObject::tr(text); };
  const std::array<StudyText, study::all_kinds.size()> texts{{
      {tr("Convergence"), tr("Which mesh and order are enough?"),
       tr("Solves the same samples on several meshes, at each order. It needs no run."),
       tr("A line as steep as its dashes converges at the full rate. Corners and jumps in the "
          "material flatten it.")},
      {tr("Basis"), tr("How many basis functions are enough?"),
       tr("Finds the best answers in the leading functions of the basis. It needs no network."),
       tr("Where the loss meets that of finite elements, more functions gain nothing. An error far "
          "above the eigenvalues calls for more snapshots.")},
      {tr("Samples"), tr("How many training samples are enough?"),
       tr("Trains the project's network once for each count. The project's own is left as it is."),
       tr("Where the loss levels off above the basis's floor, train for longer instead.")},
      {tr("Ratio"), tr("Can the estimate be trusted?"),
       tr("Divides the network's error, against solutions of a high order, by its estimate."),
       tr("Near 1, the surrogate knows its own error. Above 1, it is too hopeful.")},
      {tr("Compare"), tr("Which network and loss are best?"),
       tr("Trains eight networks with their usual settings on an equal budget, and tests each "
          "against finite elements."),
       tr("Further left is better. Networks trained on values at the vertices can look right and "
          "still miss the equation.")},
      {tr("Reconstruction"), tr("What is lost by keeping only values at the vertices?"),
       tr("Joins a solution's values at the vertices linearly, and projects that back. It needs no "
          "run."),
       tr("No network that learns values at the vertices can be expected to do better than this.")},
      {tr("Weights"), tr("What does the matrix of the loss look like?"),
       tr("Shows it for the first test sample, in full and in the basis."),
       tr("The full matrix is sparse, with the fluxes first. That in the basis is dense, with a "
          "strong diagonal.")},
  }};
  return texts.at(static_cast<std::size_t>(kind));
}

ColumnText column_text(study::Kind kind, const std::string& key) {
  const auto text = [](const char* title, const char* meaning = "") {
    return ColumnText{QObject::tr(title), QObject::tr(meaning)};
  };
  if (key == "std" || key.ends_with("_std"))
    return text("±", "The standard deviation between samples.");
  if (key == "error" && kind == study::Kind::convergence)
    return text("Error²",
                "In the loss's norm, against order 2 or the next above on the same mesh.");
  static const std::map<std::string, ColumnText> texts{
      {"h", text("Size h", "The typical size of an element.")},
      {"dofs", text("Unknowns")},
      {"loss", text("Loss", "The mean, over the whole mesh.")},
      {"slope", text("Slope", "Of the loss against h, from the mesh before.")},
      {"reference_slope", text("At best", "The slope for a smooth solution.")},
      {"symmetry_loss", text("Of symmetry", "The part of the loss that the symmetry weight adds.")},
      {"assembly_seconds", text("Assembly, s", "The matrices of all cells, on one thread.")},
      {"solve_seconds", text("Solution, s", "On one thread, with the assembly.")},
      {"rb_loss", text("Best in basis", "The least mean loss that the basis allows.")},
      {"fe_loss", text("Finite elements", "Their mean loss.")},
      {"loss_difference", text("Difference", "The loss that the basis adds.")},
      {"residual_error",
       text("Residual²", "Of the error. By Galerkin orthogonality it equals the difference.")},
      {"error", text("Error²", "In the loss's norm, against finite elements of the same order.")},
      {"reference_error", text("True error²", "In the loss's norm, against the reference order.")},
      {"projection_error", text("Projection²", "The least squared error that the basis allows.")},
      {"snapshot_error", text("On snapshots", "The same for the snapshots.")},
      {"trailing_eigenvalues", text("Eigenvalues", "The sum of those that are left out.")},
      {"training_samples", text("Samples")},
      {"rb_error",
       text("Network's error²", "In the loss's norm, against the best answer in the basis.")},
      {"training_seconds", text("Training, s", "The time of its steps.")},
      {"inference_seconds", text("Answer, s", "For one sample's field, on one thread.")},
      {"percentile_5", text("5%")},
      {"percentile_95", text("95%")},
      {"l2_error", text("L2 error", "The mean relative error.")},
      {"l2_h1_error", text("L2 × H1 error", "The same with the gradient.")},
      {"h_error",
       text("H error",
            "The mean relative error with the derivatives: under the balanced loss, in energy.")},
      {"diagonal_share", text("On diagonal", "Its share of the reduced matrix's sum of squares.")},
  };
  if (const auto found = texts.find(key); found != texts.end())
    return found->second;
  const QString words = qt(key).replace('_', ' ');
  return {words.left(1).toUpper() + words.mid(1)};
}

QString cell_text(const study::Json& cell) {
  if (cell.is_number_integer())
    return QLocale(QLocale::English).toString(cell.get<qint64>());
  if (cell.is_number()) {
    const double value = cell.get<double>();
    return value == 0 || std::abs(value) >= 0.01 ? format_number(value, 3) : format_power(value, 3);
  }
  if (cell.is_null())
    return "–";
  static const std::map<std::string, QString> words{
      {"pca", "PCA-Net"}, {"fourier", "FNO"}, {"convolutional", "CNN"},       {"soap", "SOAP"},
      {"adamw", "AdamW"}, {"cg1", "CG1"},     {"gated", QObject::tr("Gated")}};
  const auto word = words.find(cell.get<std::string>());
  return word != words.end() ? word->second : qt(cell.get<std::string>());
}

} // namespace rbno::ui
