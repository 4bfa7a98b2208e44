#pragma once

#include "ui/jobs/findings.hpp"
#include "ui/scene/chart.hpp"

namespace rbno::ui {

// The first two have no series until their stage has begun.

/// The POD's eigenvalues, with those that the basis keeps set apart.
Chart spectrum_chart(const Curves& curves);
/// The losses against the step, with the best checkpoint and the floors.
Chart training_chart(const Curves& curves);

/// The test samples by their error over its estimate.
struct RatioBins {
  explicit RatioBins(std::span<const analysis::Score> scores);

  double low = 0;
  double width = 1;
  std::vector<std::vector<Index>> samples;
};

/// Its first series has a bar for each of the RatioBins.
Chart histogram_chart(std::span<const analysis::Score> scores);
/// Its first series has a dot for each sample.
Chart scatter_chart(std::span<const analysis::Score> scores, std::optional<Index> marked = {});

} // namespace rbno::ui
