#include "rbno/pipeline/respondent.hpp"

#include "rbno/analysis/verdict.hpp"
#include "rbno/base/parallel.hpp"

#include <fmt/format.h>

namespace rbno::pipeline {
namespace {

/// How many answers one thread forms together.
constexpr Index answers_at_once = 16;

} // namespace

Respondent::Respondent(const Case& subject, const analysis::Surrogate* surrogate)
    : _subject(subject), _surrogate(surrogate),
      _bound(analysis::EnergyBound::make(subject.problem(), subject.mesh())) {
  if (surrogate != nullptr)
    _novelty.emplace(subject.project().field, subject.field(), subject.mesh().dimension);
}

Index Respondent::batch() {
  return answers_at_once * thread_count();
}

double Respondent::excess(const Vector& coefficient) const {
  return _novelty ? _novelty->excess(coefficient) : 1;
}

const physics::Solver& Respondent::solver() const {
  const std::scoped_lock lock(_solver_mutex);
  if (!_solver)
    _solver = std::make_unique<physics::Solver>(_subject.problem(), fem::Ordering::quick);
  return *_solver;
}

std::vector<Reply> Respondent::operator()(const Matrix& coefficients,
                                          std::optional<double> tolerance) const {
  const Index count = coefficients.cols();
  Vector excesses(count);
  for (Index i = 0; i < count; ++i)
    excesses[i] = excess(coefficients.col(i));
  const Vector tolerances = tolerance ? Vector(*tolerance * excesses.cwiseInverse()) : Vector();

  std::vector<Reply> replies(count);
  parallel_blocks(_surrogate != nullptr ? count : 0, answers_at_once, [&](Index first, Index size) {
    const Vector own = tolerance ? Vector(tolerances.segment(first, size)) : Vector();
    for (analysis::Answer& answer :
         _surrogate->answer_in_basis(coefficients.middleCols(first, size), own))
      replies[first++].answer = std::move(answer);
  });

  std::vector<Index> unsolved;
  for (Index i = 0; i < count; ++i) {
    if (_surrogate == nullptr || (tolerance && !replies[i].answer.meets(tolerances[i])))
      unsolved.push_back(i);
  }
  if (!unsolved.empty()) {
    const ThreadLimit limit(solver().threads_that_fit());
    parallel_for(std::ssize(unsolved), [&](Index k) {
      const Index i = unsolved[k];
      analysis::Answer solved =
          analysis::solve(_subject.problem(), _subject.field(), coefficients.col(i), solver());
      if (_surrogate != nullptr)
        replies[i].answer.replace_by(std::move(solved));
      else
        replies[i].answer = std::move(solved);
    });
  }

  parallel_blocks(count, answers_at_once, [&](Index first, Index size) {
    Matrix solutions(_subject.problem().space().size(), size);
    for (Index i = 0; i < size; ++i)
      solutions.col(i) = replies[first + i].answer.solution;
    const Matrix quantities = analysis::evaluate(_subject.quantities(), solutions);
    const std::vector<analysis::EnergyError> errors =
        _bound ? (*_bound)(coefficients.middleCols(first, size), solutions)
               : std::vector<analysis::EnergyError>();
    for (Index i = 0; i < size; ++i) {
      Reply& reply = replies[first + i];
      const bool is_solved = reply.answer.method == analysis::Method::finite_element;
      reply.excess = excesses[first + i];
      reply.cautious_estimate = (is_solved ? 1 : reply.excess) * reply.answer.relative_estimate;
      reply.quantities = quantities.row(i);
      if (_bound)
        reply.energy_error = errors[i];
      add_notes(coefficients.col(first + i), tolerance, reply);
    }
  });
  return replies;
}

void Respondent::add_notes(const Vector& coefficient, std::optional<double> tolerance,
                           Reply& reply) const {
  const analysis::Answer& answer = reply.answer;
  std::optional<std::string> warning;
  if (answer.method == analysis::Method::finite_element)
    warning =
        analysis::judge_mesh(_subject.problem(), _subject.field(), coefficient, answer.solution);
  else if (_novelty)
    warning = (*_novelty)(coefficient);
  if (warning)
    reply.notes.push_back(*warning);
  if (tolerance && !answer.meets(*tolerance))
    reply.notes.push_back(fmt::format(
        "The finite element solution has an estimate of {:.3g}%, so this "
        "mesh cannot reach the tolerance. Refine it{}.",
        100 * answer.relative_estimate,
        _subject.problem().space().order() < project::highest_order ? ", or raise elements.order"
                                                                    : ""));
}

} // namespace rbno::pipeline
