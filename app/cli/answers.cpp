#include "answers.hpp"

#include "outputs.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace rbno::cli {
namespace {

using Json = nlohmann::ordered_json;

/// "first: second", or whichever of them is not empty.
std::string labelled(const std::string& first, const std::string& second) {
  return first + (first.empty() || second.empty() ? "" : ": ") + second;
}

std::filesystem::path numbered(std::filesystem::path file, std::size_t index, std::size_t count) {
  if (count > 1)
    file.replace_filename(
        fmt::format("{}-{:04}{}", file.stem().string(), index + 1, file.extension().string()));
  return file;
}

Json by_name(const Prediction& prediction, std::vector<double> QuantityValue::*numbers) {
  Json lists = Json::object();
  for (const QuantityValue& quantity : prediction.quantities())
    lists[quantity.name] = quantity.*numbers;
  return lists;
}

Json describe_prediction(const Prediction& found, const PredictOptions& options) {
  Json result{{"method", found.method()},
              {"loss", found.loss()},
              {"estimate", std::sqrt(found.loss())},
              {"relative_estimate", found.relative_estimate()},
              {"cautious_estimate", found.cautious_estimate()},
              {"grade", found.grade()}};
  if (const std::optional<ErrorBound> bound = found.energy_bound()) {
    result["energy_bound"] = bound->absolute;
    result["relative_energy_bound"] = bound->relative;
  }
  if (options.tolerance) {
    result["meets_tolerance"] = found.meets(*options.tolerance);
    result["rejected"] = Json::object();
    for (const Attempt& attempt : found.rejected())
      result["rejected"][attempt.method] = attempt.cautious_estimate;
  }
  result["probes"] = Json::array();
  for (std::size_t i = 0; const PointValues& probe : found.probes())
    result["probes"].push_back(
        {{"at", options.probes[i++]}, {"u", probe.u}, {"sigma", probe.sigma}});
  result["quantities"] = by_name(found, &QuantityValue::values);
  if (options.quantity_errors)
    result["quantity_errors"] = by_name(found, &QuantityValue::errors);
  result["singular_quantities"] = Json::array();
  for (const QuantityValue& quantity : found.quantities()) {
    if (quantity.is_singular)
      result["singular_quantities"].push_back(quantity.name);
  }
  return result;
}

} // namespace

Cases read_cases(const Project& project, const Options& options) {
  const bool are_several = options.samples.size() + options.sample_files.size() > 1;
  Cases cases;
  const auto add = [&](const std::string& typed, const std::vector<Sample>& rows) {
    const std::string name = are_several ? typed : "";
    for (const std::string& note : rows.front().notes())
      cases.notes.push_back(labelled(name, note));
    for (const Sample& row : rows)
      cases.samples.push_back(row.named(labelled(name, row.name())));
  };
  for (const Sample& sample : options.samples)
    add(sample.name(), {project.check(sample.named(""))});
  for (const std::filesystem::path& file : options.sample_files)
    add(file.string(), project.read_samples(file));
  if (cases.samples.empty())
    cases.samples.emplace_back();
  for (Sample& sample : cases.samples) {
    for (const auto& [name, value] : options.parameters)
      sample = sample.with(name, value);
  }
  std::ignore = project.check(cases.samples.front());
  for (std::size_t i = 0; i < cases.samples.size() && !options.vtu.empty(); ++i)
    require_writable(numbered(options.vtu, i, cases.samples.size()), "vtu");
  return cases;
}

Json answer(const Model& model, const Cases& cases, const Options& options) {
  const std::size_t count = cases.samples.size();
  std::vector<std::string> notes = cases.notes;
  const std::vector<ParameterRange> parameters = model.project().parameters();
  Json all = Json::array();
  model.predict_each(cases.samples, options.predict, [&](const Prediction& found) {
    const Sample& sample = cases.samples[all.size()];
    if (!options.vtu.empty())
      found.write_vtu(numbered(options.vtu, all.size(), count));
    Json& one = all.emplace_back(Json{{"name", sample.name()}, {"dofs", model.unknowns()}});
    for (std::size_t i = 0; const double value : found.parameters())
      one["parameters"][parameters[i++].name] = value;
    one.update(describe_prediction(found, options.predict));
    // The sample's own come first, and are said once for a whole table.
    const std::vector own(found.notes().begin() + std::ssize(sample.notes()), found.notes().end());
    one["notes"] = own;
    for (const std::string& note : own)
      notes.push_back(count > 1 ? fmt::format("Case {}: {}", sample.name(), note) : note);
  });
  print_notes(notes);

  Json result = all.front();
  result.erase("name");
  result["notes"] = notes;
  if (options.predict.tolerance)
    result["meets_tolerance"] = std::all_of(
        all.begin(), all.end(), [](const Json& one) -> bool { return one["meets_tolerance"]; });
  if (count > 1 || !cases.samples.front().name().empty())
    result["cases"] = std::move(all);
  return result;
}

} // namespace rbno::cli
