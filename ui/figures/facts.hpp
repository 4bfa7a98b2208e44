#pragma once

// Figures in words, for the window and the report.

#include "ui/figures/comparison.hpp"

namespace rbno::ui {

struct Fact {
  QString label;
  QString value;
  QString meaning;
};

using Facts = std::vector<Fact>;

Facts test_facts(const Results& results);
/// With the project's quantities.
Facts sample_facts(const Comparison& comparison);

} // namespace rbno::ui
