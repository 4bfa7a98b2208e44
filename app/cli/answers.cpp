#include "answers.hpp"

#include "outputs.hpp"

#include "rbno/analysis/verdict.hpp"
#include "rbno/base/error.hpp"
#include "rbno/field/novelty.hpp"
#include "rbno/physics/output.hpp"
#include "rbno/pipeline/stored.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace rbno::cli {
namespace {

using Json = nlohmann::ordered_json;

template <typename Array>
Json to_list(const Array& array) {
  return std::vector(array.data(), array.data() + array.size());
}

/// Checks all the options before it answers for the first coefficient.
class Respondent {
public:
  Respondent(const pipeline::Case& subject, const Options& options, const reduce::Device& device)
      : _subject(subject), _options(options),
        _given(pipeline::coefficients_of(subject, options.input)) {
    for (const std::vector<double>& probe : options.probes)
      _points.push_back(subject.locate(probe, "--probe"));
    for (Index index = 0; index < _given.count() && !options.vtu.empty(); ++index)
      require_writable(vtu_file(index), "vtu");
    if (options.command == Command::solve)
      return;
    _surrogate = pipeline::load_surrogate({subject, options.folder}, device);
    if (!std::holds_alternative<pipeline::TestSample>(options.input) &&
        !std::holds_alternative<pipeline::FieldCentre>(options.input))
      _novelty.emplace(subject.project().field, subject.field(), subject.mesh().dimension);
  }

  [[nodiscard]] const field::Coefficients& given() const { return _given; }

  [[nodiscard]] Json answer(Index index) const {
    const physics::Problem& problem = _subject.problem();
    const Vector coefficient = _given.at(_subject.field(), index);
    const analysis::Answer found = _surrogate
                                       ? _surrogate->answer(coefficient, _options.tolerance)
                                       : analysis::solve(problem, _subject.field(), coefficient);
    if (!std::isfinite(found.loss))
      throw InputError("", "the answer for this coefficient is too large to compute",
                       "Check the coefficient's units against the project's field.");
    if (!_options.vtu.empty())
      store::write_vtu(vtu_file(index), physics::make_fields(problem, coefficient, found.solution));

    Json result{{"dofs", problem.space().size()},
                {"method", analysis::name_of(found.method)},
                {"loss", found.loss},
                {"estimate", std::sqrt(found.loss)},
                {"relative_estimate", found.relative_estimate},
                {"probes", Json::array()},
                {"quantities", Json::object()},
                {"notes", notes_on(coefficient, found)}};
    for (std::size_t i = 0; i < _points.size(); ++i) {
      const physics::PointValue value = physics::value_at(problem, found.solution, _points[i]);
      result["probes"].push_back(
          {{"at", _options.probes[i]}, {"u", to_list(value.u)}, {"sigma", to_list(value.sigma)}});
    }
    for (std::size_t i = 0; i < _subject.quantity_points().size(); ++i)
      result["quantities"][_subject.project().quantities[i].name] =
          to_list(physics::value_at(problem, found.solution, _subject.quantity_points()[i]).u);
    return result;
  }

private:
  [[nodiscard]] std::filesystem::path vtu_file(Index index) const {
    std::filesystem::path file = _options.vtu;
    if (_given.count() > 1)
      file.replace_filename(
          fmt::format("{}-{:04}{}", file.stem().string(), index + 1, file.extension().string()));
    return file;
  }

  [[nodiscard]] std::vector<std::string> notes_on(const Vector& coefficient,
                                                  const analysis::Answer& found) const {
    std::vector<std::string> notes;
    const auto add = [&](const std::optional<std::string>& note) {
      if (note)
        notes.push_back(*note);
    };
    if (found.method == analysis::Method::finite_element)
      add(analysis::judge_mesh(_subject.problem(), _subject.field(), coefficient, found.solution));
    else if (_novelty)
      add((*_novelty)(coefficient));
    if (_options.tolerance && found.relative_estimate > *_options.tolerance)
      add("this mesh cannot reach the tolerance. Refine it, or raise elements.order.");
    return notes;
  }

  const pipeline::Case& _subject;
  const Options& _options;
  field::Coefficients _given;
  std::vector<mesh::CellPoint> _points;
  std::unique_ptr<const analysis::Surrogate> _surrogate;
  std::optional<field::NoveltyTest> _novelty;
};

} // namespace

Json answer(const pipeline::Case& subject, const Options& options, const reduce::Device& device) {
  const Respondent respondent(subject, options, device);
  const field::Coefficients& given = respondent.given();
  std::vector<std::string> notes = given.notes;
  Json cases = Json::array();
  for (Index index = 0; index < given.count(); ++index) {
    const Json& one = cases.emplace_back(respondent.answer(index));
    for (const std::string& note : one["notes"].get<std::vector<std::string>>())
      notes.push_back(given.count() > 1 ? fmt::format("Case {}: {}", given.labels[index], note)
                                        : note);
  }
  for (const std::string& note : notes)
    fmt::print(stderr, "Note: {}\n", note);

  Json result = cases.front();
  result["notes"] = notes;
  for (std::size_t index = 0; index < given.labels.size(); ++index) {
    Json& one = result["cases"].emplace_back(Json{{"name", given.labels[index]}});
    one.update(cases[index]);
  }
  return result;
}

} // namespace rbno::cli
