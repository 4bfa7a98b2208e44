#include "rbno/pipeline/uncertainty_json.hpp"

#include "rbno/project/consistency.hpp"

#include <nlohmann/json.hpp>

namespace rbno::pipeline {
namespace {

using nlohmann::ordered_json;

ordered_json interval_of(const analysis::Statistic& estimate) {
  const auto end = [](double value) {
    return std::isfinite(value) ? ordered_json(value) : ordered_json();
  };
  return ordered_json::array({end(estimate.low), end(estimate.high)});
}

void put_estimate(ordered_json& object, const std::string& key,
                  const analysis::Statistic& estimate) {
  object[key] = estimate.value;
  object[key + "_interval"] = interval_of(estimate);
}

ordered_json describe_variation(const QuantityStatistics& variation,
                                const project::Quantity& settings,
                                const std::vector<std::string>& inputs, bool has_controls) {
  const analysis::EmpiricalDistribution& distribution = variation.distribution;
  ordered_json object;
  put_estimate(object, "mean", distribution.mean());
  put_estimate(object, "std", distribution.deviation());
  object["sampling_error"] = distribution.sampling_error();
  if (has_controls)
    put_estimate(object, "bias", distribution.bias());
  for (const double level : analysis::usual_levels) {
    const analysis::Statistic estimate = distribution.quantile(level);
    object["quantiles"].push_back(
        {{"level", level}, {"value", estimate.value}, {"interval", interval_of(estimate)}});
  }
  object["exceedance"] = ordered_json::array();
  for (const double threshold : settings.thresholds) {
    const analysis::Statistic estimate = distribution.exceedance(threshold);
    object["exceedance"].push_back(
        {{"threshold", threshold},
         {"probability", estimate.value},
         {"interval", interval_of(estimate)},
         {"beyond_controls", variation.varies && !distribution.has_controls_around(threshold)}});
  }
  const analysis::Histogram histogram = distribution.histogram();
  std::vector<double> edges(histogram.counts.size() + 1);
  for (std::size_t i = 0; i < edges.size(); ++i)
    edges[i] = histogram.low + static_cast<double>(i) * histogram.width;
  object["histogram"] = {{"edges", edges}, {"counts", histogram.counts}};
  for (std::size_t i = 0; i < variation.sobol.size(); ++i) {
    ordered_json& indices = object["sobol"][inputs[i]];
    put_estimate(indices, "first", variation.sobol[i].first);
    put_estimate(indices, "total", variation.sobol[i].total);
  }
  return object;
}

} // namespace

ordered_json to_json(const Simulation& simulation, const Uncertainty& found) {
  const project::Project& project = simulation.project();
  ordered_json quantities = ordered_json::object();
  auto variation = found.variations.begin();
  for (std::size_t i = 0; i < project.quantities.size(); ++i) {
    const analysis::Quantity& quantity = simulation.quantities()[i];
    ordered_json& whole = quantities[quantity.name()];
    for (const std::string& component : quantity.components()) {
      const ordered_json own =
          describe_variation(*variation++, project.quantities[i], project::input_names(project),
                             found.options.solves > 0);
      if (quantity.size() == 1) {
        whole = own;
        continue;
      }
      whole["mean"].push_back(own["mean"]);
      whole["std"].push_back(own["std"]);
      whole["components"][component] = own;
    }
  }
  return {{"samples", found.options.samples}, {"solves", found.options.solves},
          {"seed", found.options.seed},       {"sobol_samples", found.sobol_samples},
          {"quantities", quantities},         {"notes", found.notes}};
}

} // namespace rbno::pipeline
