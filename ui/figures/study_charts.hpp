#pragma once

#include "ui/jobs/findings.hpp"
#include "ui/scene/chart.hpp"

namespace rbno::ui {

inline constexpr std::size_t most_study_charts = 4;

std::vector<Chart> study_charts(study::Kind kind,
                                const std::shared_ptr<const study::Result>& result);

} // namespace rbno::ui
