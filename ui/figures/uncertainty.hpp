#pragma once

#include "ui/figures/facts.hpp"

#include "rbno/pipeline/uncertainty.hpp"

namespace rbno::ui {

/// The mean with its two errors, the deviation and some quantiles.
Facts variation_facts(const pipeline::QuantityStatistics& variation, bool has_controls);

Chart distribution_chart(const pipeline::QuantityStatistics& variation,
                         std::optional<double> threshold);
/// The probability of a value above each threshold, with its interval.
Chart exceedance_chart(const pipeline::QuantityStatistics& variation,
                       std::optional<double> threshold);
/// Of the regions and parameters that matter most. Empty if there are no indices.
Chart sobol_chart(const pipeline::QuantityStatistics& variation, const project::Project& project);

/// The mean, the deviation and the bias of a scalar that has a column.
Figure spread_figure(const Part& part, const store::FieldSet& fields, const Scalar& scalar,
                     const std::string& unit, const std::optional<Cut>& cut);

} // namespace rbno::ui
