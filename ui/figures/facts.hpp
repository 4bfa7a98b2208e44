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

/// Such as "1.2%".
QString percent(double share);
/// A text for each of the project's quantities, from the numbers of each in turn.
QStringList describe_quantities(const pipeline::Case& subject, const Vector& numbers);

Facts test_facts(const Results& results);
/// With the project's quantities.
Facts sample_facts(const Comparison& comparison);

} // namespace rbno::ui
