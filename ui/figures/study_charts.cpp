#include "ui/figures/study_charts.hpp"

#include "ui/figures/charts.hpp"
#include "ui/figures/study_texts.hpp"

namespace rbno::ui {
namespace {

using study::number_of;
using Table = study::Json;

/// For logarithmic axes, so only the rows whose y is positive.
Series plot_columns(const Table& rows, const std::string& x, const std::string& y,
                    const QString& name, int colour, Series::Style style = Series::Style::joined) {
  Series series{name, style, colour};
  for (const Table& row : rows) {
    if (number_of(row, y) > 0)
      series.points.append({number_of(row, x), number_of(row, y)});
  }
  return series;
}

std::vector<Chart> convergence_charts(const Table& table) {
  Chart losses{"convergence",
               QObject::tr("Loss against the element size"),
               {QObject::tr("Element size h"), true},
               {QObject::tr("Mean loss"), true}};
  Chart errors{"convergence-time",
               QObject::tr("Error against the time"),
               {QObject::tr("Seconds for a solution"), true},
               {QObject::tr("Mean squared error"), true}};
  std::map<int, Table> orders;
  for (const Table& row : table)
    orders[row.at("order")].push_back(row);
  for (const auto& [order, rows] : orders) {
    const QString name = QObject::tr("Order %1").arg(order);
    losses.series.push_back(plot_columns(rows, "h", "loss", name, order));
    errors.series.push_back(plot_columns(rows, "solve_seconds", "error", name, order));
    const QPointF coarsest(number_of(rows.front(), "h"), number_of(rows.front(), "loss"));
    const double finest = number_of(rows.back(), "h");
    const double fall = std::pow(finest / coarsest.x(), number_of(rows.front(), "reference_slope"));
    losses.series.push_back(
        {{}, Series::Style::dashes, order, {coarsest, {finest, fall * coarsest.y()}}});
  }
  return {losses, errors};
}

std::vector<Chart> basis_charts(const Table& table) {
  const Axis size{QObject::tr("Basis functions"), true};
  const auto plot = [&](const char* key, int colour, Series::Style style = Series::Style::joined) {
    return plot_columns(table, "size", key, column_text(study::Kind::basis, key).title, colour,
                        style);
  };
  return {{"basis-loss",
           QObject::tr("Loss and true error"),
           size,
           {QObject::tr("Mean"), true},
           {plot("rb_loss", 0), plot("reference_error", 1),
            plot("fe_loss", -1, Series::Style::dashes)}},
          {"basis-error",
           QObject::tr("What the basis adds"),
           size,
           {QObject::tr("Mean"), true},
           {plot("loss_difference", 0), plot("error", 1), plot("projection_error", 2),
            plot("trailing_eigenvalues", -1, Series::Style::dashes)}}};
}

std::vector<Chart> samples_charts(const Table& table) {
  const auto plot = [&](const char* key, int colour, Series::Style style = Series::Style::joined) {
    return plot_columns(table, "training_samples", key,
                        column_text(study::Kind::samples, key).title, colour, style);
  };
  return {{"samples",
           QObject::tr("Loss and errors against the training samples"),
           {QObject::tr("Training samples"), true},
           {QObject::tr("Mean"), true},
           {plot("loss", 0), plot("reference_error", 1), plot("rb_error", 2),
            plot("rb_loss", -1, Series::Style::dashes)}}};
}

std::vector<Chart> ratio_charts(const Table& table) {
  std::vector<analysis::Score> scores;
  for (const Table& row : table)
    scores.push_back({.loss = number_of(row, "loss"), .h_error = number_of(row, "h_error")});
  return {histogram_chart(scores), scatter_chart(scores)};
}

/// For numbers along x, and names along y. The three series of a chart keep to lanes of their own,
/// so that equal values stay apart.
void add_dot(Series& series, double value, int place) {
  if (value > 0)
    series.points.append({value, place + 0.2 * (series.colour - 1)});
}

std::vector<Chart> compare_charts(const Table& table) {
  Chart chart{"compare",
              QObject::tr("Networks on an equal budget"),
              {QObject::tr("Mean over the test samples"), true}};
  for (const Table& row : table) {
    const bool is_grid = row.at("trained_on") == "grid";
    const bool has_rival = row.at("network") == "convolutional" && row.at("optimiser") == "adamw";
    QString name =
        QString("%1, %2").arg(cell_text(row.at("network")), cell_text(row.at("trained_on")));
    if (is_grid || has_rival)
      name += QString(" (%1)").arg(cell_text(row.at(is_grid ? "judged_in" : "optimiser")));
    chart.y.names.append(name);
  }
  for (int colour = 0; const char* key : {"l2_error", "h_error", "loss"}) {
    Series dots{column_text(study::Kind::compare, key).title, Series::Style::mark, colour++};
    for (int place = 0; const Table& row : table)
      add_dot(dots, number_of(row, key), place++);
    chart.series.push_back(dots);
  }
  return {chart};
}

std::vector<Chart> reconstruction_charts(const Table& table) {
  Chart chart{"reconstruction",
              QObject::tr("A solution by way of its values at the vertices"),
              {QObject::tr("Mean over the test samples"), true}};
  constexpr std::array keys{"constitutive_loss", "balance_loss", "l2_error", "l2_h1_error",
                            "h_error"};
  for (const char* key : keys)
    chart.y.names.append(column_text(study::Kind::reconstruction, key).title);
  for (int colour = 0; const Table& row : table) {
    Series dots{cell_text(row.at("form")), Series::Style::mark, colour++};
    for (int place = 0; const char* key : keys)
      add_dot(dots, number_of(row, key), place++);
    chart.series.push_back(dots);
  }
  return {chart};
}

std::vector<Chart> weights_charts(const std::shared_ptr<const study::Result>& result) {
  const auto picture = [&](const std::string& name, const QString& title, double first,
                           double size) {
    const HeatMap map{{result, &result->arrays.at(name)}, first, size, name != "reduced"};
    return Chart{.name = qt(name), .title = title, .map = map};
  };
  std::vector<Chart> charts;
  for (const Table& row : result->table("patterns"))
    charts.push_back(picture(row.at("array"),
                             charts.empty()
                                 ? QObject::tr("The full matrix")
                                 : QObject::tr("%1 of its rows").arg(cell_text(row.at("size"))),
                             number_of(row, "first"), number_of(row, "size")));
  charts.push_back(picture("reduced", QObject::tr("In the basis: size of the entries"), 0,
                           number_of(result->main_table().front(), "basis_size")));
  return charts;
}

} // namespace

std::vector<Chart> study_charts(study::Kind kind,
                                const std::shared_ptr<const study::Result>& result) {
  switch (kind) {
  case study::Kind::convergence:
    return convergence_charts(result->main_table());
  case study::Kind::basis:
    return basis_charts(result->main_table());
  case study::Kind::samples:
    return samples_charts(result->main_table());
  case study::Kind::ratio:
    return ratio_charts(result->table("each_sample"));
  case study::Kind::compare:
    return compare_charts(result->main_table());
  case study::Kind::reconstruction:
    return reconstruction_charts(result->main_table());
  case study::Kind::weights:
    break;
  }
  return weights_charts(result);
}

} // namespace rbno::ui
