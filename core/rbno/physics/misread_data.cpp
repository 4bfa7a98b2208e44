#include "rbno/base/error.hpp"
#include "rbno/fem/subdivision.hpp"
#include "rbno/physics/fine_data.hpp"
#include "rbno/physics/misreadings.hpp"
#include "rbno/physics/weak_conditions.hpp"

#include <fmt/format.h>

#include <numeric>

namespace rbno::physics {
namespace {

/// A source or a load, with its profiles.
struct Integrated {
  /// The mean in some simplices by a rule.
  [[nodiscard]] Vector means(const std::vector<Index>& chosen, int degree) const {
    std::vector<fem::Piece> pieces;
    std::ranges::transform(chosen, std::back_inserter(pieces),
                           [&](Index simplex) { return fem::whole_piece(simplices, simplex); });
    Vector integrals = Vector::Zero(simplices.size());
    fem::sample_pieces(pieces, simplices, degree, [&](const fem::PieceSamples& samples) {
      const Vector values = samples.values(formula);
      for (Index point = 0; point < values.size(); ++point)
        integrals[samples.simplex(point)] += samples.weights[point] * values[point];
    });
    return integrals.cwiseQuotient(simplices.measures);
  }

  /// A point load or a line source cannot be written with ==.
  [[nodiscard]] std::optional<Misreading> check_equality() const {
    std::vector<Index> all(simplices.size());
    std::iota(all.begin(), all.end(), 0);
    if (formula.text().find("==") == std::string::npos || !means(all, 4).isZero(0))
      return std::nullopt;
    return Misreading{fmt::format("The {} {} adds up to nothing: a test with == holds only at a "
                                  "point, on a line or in a plane. Give it a width, however small, "
                                  "as in abs(x - 1) < 0.001.",
                                  kind, formula.key()),
                      1};
  }

  /// @param rule_degree Of the rule that the problem takes in place of the profiles, if it does
  [[nodiscard]] std::optional<Misreading> check(std::optional<int> rule_degree,
                                                int dimension) const {
    if (profiles.empty())
      return check_equality();
    std::vector<Index> rough;
    std::vector<Index> smooth;
    for (Index simplex = 0; simplex < simplices.size(); ++simplex)
      (profiles.contains(simplex) ? rough : smooth).push_back(simplex);
    const Vector taken = rule_degree ? means(rough, *rule_degree) : Vector();
    Vector sizes = means(smooth, 1).cwiseAbs();
    Vector doubts = Vector::Zero(sizes.size());
    Vector errors = doubts;
    for (const auto& [simplex, profile] : profiles) {
      sizes[simplex] = profile.size;
      doubts[simplex] = profile.doubt;
      errors[simplex] = rule_degree ? std::abs(taken[simplex] - profile.mean) : 0;
    }
    const double size = sizes.dot(simplices.measures);
    const auto worst_of = [&](const Vector& amounts) {
      Index worst = 0;
      amounts.cwiseProduct(simplices.measures).maxCoeff(&worst);
      return describe(simplices.centre(worst), dimension);
    };

    if (const double doubt = doubts.dot(simplices.measures); doubt > fem::large_doubt * size)
      return Misreading{
          fmt::format("The {} {} has more detail near {} than can be followed, so some of it may "
                      "be missed. Make its peaks or lines wider, with the same total.",
                      kind, formula.key(), worst_of(doubts)),
          std::min(fem::large_doubt * doubt / size, 1.0)};
    const double error = errors.dot(simplices.measures);
    if (error > tolerated_share * size && is_weak)
      return Misreading{
          fmt::format("The mesh misses or misplaces {:.0f}% of the {} {}, which jumps "
                      "or peaks within a facet near {}. Refine the mesh there, or "
                      "make that place a boundary of its own.",
                      100 * std::min(error / size, 1.0), kind, formula.key(), worst_of(errors)),
          std::min(error / size, 1.0)};
    if (error > tolerated_share * size)
      return Misreading{
          fmt::format(
              "The paper's loss misses or misplaces {:.0f}% of the {} {}, which is too fine "
              "for the mesh near {}. Set physics.loss to balanced, which takes all of it, "
              "or refine the mesh there.",
              100 * std::min(error / size, 1.0), kind, formula.key(), worst_of(errors)),
          std::min(error / size, 1.0)};
    return std::nullopt;
  }

  std::string_view kind;
  const project::Expression& formula;
  const fem::Simplices& simplices;
  const fem::ProjectedFormulas& profiles;
  bool is_weak = false; ///< Whether it belongs to a Robin condition
};

/// Either loss takes fixed values at the nodes alone.
std::optional<Misreading> check_fixed_values(const DataReader& reader,
                                             const FineCondition& condition) {
  constexpr double tolerated_miss = 0.05; // Of the range of the values
  const fem::Element& element = reader.space.potential_element();
  const Points on_facet =
      fem::make_quadrature(reader.part.dimension - 1, reader.rule_degree()).points;
  Vector misses = Vector::Zero(std::ssize(condition.facets));
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (Index i = 0; i < misses.size(); ++i) {
    const mesh::Facet facet = reader.part.facets[condition.facets[i]];
    const std::vector<int>& local = element.facet_dofs(facet.local);
    const Vector nodal = condition.value(reader.place(facet, element.nodes()(local, Eigen::all)));
    low = std::min(low, nodal.minCoeff());
    high = std::max(high, nodal.maxCoeff());
    if (!condition.profiles.contains(i))
      continue;
    const fem::ProjectedFormula& profile = condition.profiles.at(i);
    const fem::Quadrature rule = reader.rule_on(facet);
    const Vector held = element.values(rule.points)(Eigen::all, local).lazyProduct(nodal);
    misses[i] = std::max(
        {std::sqrt(rule.weights.dot((held - profile(on_facet)).cwiseAbs2()) + profile.missed),
         profile.high - std::max(held.maxCoeff(), nodal.maxCoeff()),
         std::min(held.minCoeff(), nodal.minCoeff()) - profile.low});
    low = std::min(low, profile.low);
    high = std::max(high, profile.high);
  }
  Index worst = 0;
  const double miss = misses.maxCoeff(&worst);
  // What is left of a constant is round-off.
  if (miss <= std::max(tolerated_miss * (high - low), 1e-6 * std::max(-low, high)))
    return std::nullopt;
  return Misreading{
      fmt::format("The fixed value {} jumps or peaks between the mesh's nodes near {}, and they "
                  "miss it by {:.3g}. Refine the mesh there, or make that place a boundary of its "
                  "own.",
                  condition.value.key(),
                  describe(condition.simplices(reader.part).centre(worst), reader.part.dimension),
                  miss),
      std::min(miss / (high - low), 1.0)};
}

} // namespace

std::vector<Misreading> find_misread_data(const Problem& problem) {
  const mesh::Mesh& part = problem.part();
  const int order = problem.space().order();
  const DataReader reader{part, problem.space(), problem.scales()};
  std::vector<Misreading> found;
  const auto check = [&](const Integrated& data, int degree) {
    const bool takes_profiles = problem.is_balanced() && !data.is_weak;
    add_if_any(found,
               data.check(takes_profiles ? std::nullopt : std::optional(degree), part.dimension));
  };
  for (const auto& [sources, conditions] : problem.load_cases()) {
    for (const auto& [load, profiles] : sources)
      check({"source", load.formula, fem::Simplices(part, load.cells), profiles},
            source_rule_degree(order));
    for (const FineCondition& condition : conditions) {
      if (condition.type == project::BoundaryType::neumann)
        check({"load", condition.value, condition.simplices(part), condition.profiles},
              reader.rule_degree());
      else if (condition.type == project::BoundaryType::robin)
        check({"value", condition.value, condition.simplices(part), condition.profiles, true},
              weak_rule_degree(order));
      else if (!condition.profiles.empty())
        add_if_any(found, check_fixed_values(reader, condition));
    }
  }
  for (Index i = 0; const project::Boundary& boundary : problem.conditions().boundaries()) {
    const fem::Simplices facets(part, problem.conditions().weak_facets(i++), false);
    const project::Expression coefficient = boundary.coefficient.at();
    if (boundary.type == project::BoundaryType::robin)
      check({"coefficient", coefficient, facets, fem::find_profiles(coefficient, facets, order + 1),
             true},
            weak_rule_degree(order));
  }
  return found;
}

} // namespace rbno::physics
