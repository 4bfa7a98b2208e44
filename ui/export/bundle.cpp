#include "ui/export/bundle.hpp"

#include "ui/export/encode.hpp"
#include "ui/export/vtu_files.hpp"
#include "ui/figures/boundaries.hpp"
#include "ui/figures/charts.hpp"
#include "ui/figures/comparison.hpp"
#include "ui/figures/materials.hpp"
#include "ui/scene/painter.hpp"

#include "rbno/base/error.hpp"
#include "rbno/pipeline/stored_mesh.hpp"
#include "rbno/project/read.hpp"
#include "rbno/store/run_folder.hpp"

namespace rbno::ui {
namespace {

constexpr Index samples_in_bundle = 3;

/// A size at which the figure's panels stand in one row with little room to spare.
QSize natural_size(const Figure& figure) {
  constexpr int width = 2000;
  const Eigen::Vector2d span = figure.fitting_camera().span;
  const double part = width / static_cast<double>(figure.panels.size()) * span.y() / span.x();
  return {width, static_cast<int>(std::clamp(part + 200, 600.0, 1100.0))};
}

} // namespace

std::vector<ChartFile> chart_files(const Results& results, const QStringList& formats) {
  std::vector<ChartFile> files;
  for (const Chart& chart : {spectrum_chart(results.curves), training_chart(results.curves),
                             histogram_chart(results.scores), scatter_chart(results.scores)}) {
    for (const QString& format : formats)
      files.push_back({chart.name + '.' + format, [chart, format] {
                         return encode_chart(chart, format, {1800, 1300});
                       }});
  }
  return files;
}

Files figure_files(Renderer& renderer, const std::shared_ptr<const Results>& results,
                   const Settings& settings, const Progress& progress) {
  Task task(progress, "figures", 7);
  const OpenProject& opened = *results->opened;
  const bool is_elastic = settings.is_elastic();
  const std::vector<Scalar> scalars = scalars_of(is_elastic, opened.part->mesh.dimension);
  const auto comparison = std::make_shared<const Comparison>(results, 0);
  Files files;
  const auto add = [&](const QString& name, const Figure& figure) {
    files[name + ".png"] =
        to_png(to_image(renderer, figure, figure.fitting_camera(), natural_size(figure)));
    task.advance();
  };
  add("mesh", mesh_figure(*opened.part, settings, true, true));
  add("boundaries", boundaries_figure(opened.part, settings));
  add("material", draws_figure(opened, settings, 0, 3));
  add("solution", comparison_figure(comparison, {.scalar = scalars[is_elastic ? 1 : 0],
                                                 .has_contours = !is_elastic,
                                                 .is_deformed = is_elastic}));
  add("flux", comparison_figure(
                  comparison, {.scalar = scalars[is_elastic ? 0 : 1], .has_arrows = !is_elastic}));
  add("loss", loss_figure(*comparison));
  add("basis", basis_figure(*results, 0));
  return files;
}

QImage make_thumbnail(Renderer& renderer, const Findings& findings, const Settings& settings) {
  const Scalar scalar = scalars_of(settings.is_elastic(), 2).front();
  const Figure figure =
      findings.results
          ? comparison_figure(std::make_shared<const Comparison>(findings.results, 0), {scalar})
          : mesh_figure(*findings.part, settings, true, false);
  const Viewport viewport{figure.fitting_camera(), {0, 0, 672, 448}};
  const QImage large = renderer.render(figure.panels[0].scene, viewport, 1, Theme::light());
  QImage clear = large.convertToFormat(QImage::Format_ARGB32);
  clear.setAlphaChannel(large.createMaskFromColor(Theme::light().canvas.rgb(), Qt::MaskOutColor));
  return clear.scaled(large.size() / 2, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
}

void write_bundle(Renderer& renderer, const std::shared_ptr<const Results>& results,
                  const Settings& settings, Files charts, const std::filesystem::path& folder,
                  const Progress& progress) {
  Files files = figure_files(renderer, results, settings, progress);
  files.merge(charts);
  files["thumbnail.png"] = to_png(make_thumbnail(renderer, {.results = results}, settings));
  files["report.html"] = make_report(*results, settings, files);
  for (const auto& [name, bytes] : files)
    write_file(folder / name.toStdString(), bytes);
  write_series(results, std::min(samples_in_bundle, std::ssize(results->scores)),
               folder / "sample.pvd", progress);
}

void export_run(const Source& source, const std::filesystem::path& folder) {
  if (std::filesystem::exists(folder) && !std::filesystem::is_directory(folder))
    throw InputError("--export", "'" + folder.string() + "' is a file",
                     "Name a folder; it is made if need be.");
  const project::Project project = project::read_project(source.file, source.overrides);
  const std::filesystem::path run =
      source.folder.empty() ? store::default_run_folder(source.file) : source.folder;
  const auto results = std::make_shared<const Results>(std::make_shared<OpenProject>(
      project, std::make_shared<Part>(pipeline::mesh_for_run(project.geometry, run)), run));
  Files charts;
  for (const ChartFile& file : chart_files(*results, {"png", "svg", "pdf", "csv"}))
    charts[file.name] = file.make();
  Renderer renderer;
  write_bundle(renderer, results, load_settings(source.file, source.overrides), std::move(charts),
               folder);
}

} // namespace rbno::ui
