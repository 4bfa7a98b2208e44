#pragma once

#include "support.hpp"

#include "rbno/model.hpp"

namespace rbno::test {

/// Projects from text, each in a scratch file and with a run folder of its own.
class WrittenProjects {
public:
  [[nodiscard]] Project open(const std::string& text, const Overrides& overrides = {}) {
    return Project(write(fmt::format("part{}.json", ++_count), text), {.overrides = overrides});
  }

  /// By finite elements, without the errors of the quantities.
  [[nodiscard]] Prediction solve(const std::string& text, const Overrides& overrides = {},
                                 const Sample& sample = {}) {
    return solve(open(text, overrides), sample);
  }

  [[nodiscard]] static Prediction solve(const Project& project, const Sample& sample = {}) {
    return Model::finite_elements(project).predict(sample, {.quantity_errors = false});
  }

  /// Runs a project with a small network.
  [[nodiscard]] Model train(const std::string& text, Overrides overrides = {}) {
    overrides.insert(overrides.begin(),
                     {"network.width=32", "network.blocks=2", "training.steps=500",
                      "training.batch=64", "samples.train=2048", "samples.validation=64",
                      "samples.test=4"});
    const Project project = open(text, overrides);
    project.run();
    return Model(project);
  }

  // NOLINTNEXTLINE(modernize-use-nodiscard): a project may name the file itself.
  std::filesystem::path write(const std::string& name, const std::string& text) const {
    return _scratch.write(name, text);
  }

private:
  Scratch _scratch;
  int _count = 0;
};

inline double value_of(const Prediction& answer, std::string_view quantity,
                       std::size_t component = 0) {
  return answer.quantity(quantity).values.at(component);
}

inline std::string all_notes(const std::vector<std::string>& notes) {
  std::string text;
  for (const std::string& note : notes)
    text += note + '\n';
  return text;
}

} // namespace rbno::test
