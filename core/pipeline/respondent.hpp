#pragma once

#include "rbno/analysis/energy_bound.hpp"
#include "rbno/analysis/surrogate.hpp"
#include "rbno/field/novelty.hpp"
#include "rbno/pipeline/case.hpp"

namespace rbno::pipeline {

/// An answer with all that is known of its worth.
struct Reply {
  analysis::Answer answer;
  /// The factor by which the coefficient lies outside the field's range, or 1. The loss bounds the
  /// error only with constants that grow by as much.
  double excess = 1;
  /// The relative estimate, times the excess unless the answer is by finite elements.
  double cautious_estimate = 0;
  std::optional<analysis::EnergyError> energy_error;
  Vector quantities; ///< The numbers of each in turn
  std::vector<std::string> notes;
};

/// Answers for any coefficients, by the cheapest method that is good enough.
class Respondent {
public:
  /// Both must outlive it.
  /// @param surrogate Null to answer by finite elements alone
  Respondent(const Case& subject, const analysis::Surrogate* surrogate);

  /// A good number of coefficients for one call.
  [[nodiscard]] static Index batch();

  /// The network's answers, on all threads. While a cautious estimate is above the tolerance, the
  /// reduced solver's and then the finite element solution, with a note if that misses too.
  /// @param coefficients Shape (sites, n)
  /// @return Where an answer overflows, its loss is not finite
  [[nodiscard]] std::vector<Reply> operator()(const Matrix& coefficients,
                                              std::optional<double> tolerance = {}) const;

  /// As field::NoveltyTest has it; 1 without a surrogate.
  [[nodiscard]] double excess(const Vector& coefficient) const;

private:
  [[nodiscard]] const physics::Solver& solver() const;
  void add_notes(const Vector& coefficient, std::optional<double> tolerance, Reply& reply) const;

  const Case& _subject;
  const analysis::Surrogate* _surrogate;
  std::optional<field::NoveltyTest> _novelty;
  std::optional<analysis::EnergyBound> _bound;
  mutable std::mutex _solver_mutex;
  mutable std::unique_ptr<const physics::Solver> _solver; ///< Made when it is first needed
};

} // namespace rbno::pipeline
