#pragma once

#include "ui/figures/solution.hpp"
#include "ui/scene/chart.hpp"

namespace rbno::ui {

/// One test sample, by finite elements at the reference order and by the network. Slow to make.
struct Comparison {
  /// @param degree Of the fields; by default one that suits the screen
  Comparison(std::shared_ptr<const Results> of, Index index, std::optional<int> degree = {});

  std::shared_ptr<const Results> results;
  Index sample;
  Vector coefficient;
  Solution reference;
  Solution prediction;
};

/// Reference, prediction and difference.
Figure comparison_figure(const std::shared_ptr<const Comparison>& comparison,
                         const Display& display);

/// The material, and the loss in each cell of the finite element solution and of the prediction.
Figure loss_figure(const Comparison& comparison);

/// The reference and the prediction at points in a row, against the distance from the first.
Chart line_chart(const Comparison& comparison, const Scalar& scalar,
                 const std::vector<std::optional<Hit>>& hits);

} // namespace rbno::ui
