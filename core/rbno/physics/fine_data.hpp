#pragma once

// Sources and boundary data wherever they have finer detail than the quadrature rules can see.

#include "rbno/fem/projected_formula.hpp"
#include "rbno/physics/form_data.hpp"
#include "rbno/physics/loads.hpp"
#include "rbno/physics/traces.hpp"

namespace rbno::physics {

/// The degree of the rule that integrates the sources in cells where they have no profile.
inline int source_rule_degree(int order) {
  return 2 * order + 6;
}

/// A load within the part, with its profiles in the cells where it is rough. They are in the user's
/// units, with polynomials of degree k + 1.
struct FineSource {
  Load load;
  fem::ProjectedFormulas profiles; ///< By the place in the load's cells
};

using FineSources = std::vector<FineSource>;

/// Leaves out the loads on the boundary.
FineSources find_fine_sources(const mesh::Mesh& part, const std::vector<Load>& loads, int order);

/// One component of one boundary condition, with its profiles on the facets where it is rough.
struct FineCondition {
  [[nodiscard]] fem::Simplices simplices(const mesh::Mesh& part) const {
    return {part, facets, type == project::BoundaryType::neumann};
  }

  project::BoundaryType type;
  int component;
  project::Expression value;
  std::vector<Index> facets;       ///< Those that it governs, in Mesh::facets
  fem::ProjectedFormulas profiles; ///< By the place in `facets`
};

using FineConditions = std::vector<FineCondition>;

FineConditions find_fine_conditions(const DataReader& reader, const Conditions& conditions);

/// The data of one load case.
struct FineData {
  FineSources sources;
  FineConditions conditions;
};

/// What a profile misses is counted as a ripple over its whole simplex. Where it is concentrated in
/// a small part, the response has less energy, and this is the ratio. It assumes the shape with the
/// most energy, a ball.
/// @param is_load Whether the profile is of a facet
double concentration_factor(const fem::ProjectedFormula& profile, bool is_load);

/// The sources as make_form_data() projects them.
SourceValues project_sources(const fem::Space& space, const Physics& physics, const Scales& scales,
                             const fem::Quadrature& rule, const FineSources& sources);

/// What takes an entry of the dimensionless jet to the user's units.
double unit_of_entry(fem::JetLayout jet, const Scales& scales, int entry);

// As in form_data.hpp and traces.hpp, with the profiles already found.

FormData make_form_data(const fem::Space& space, const Physics& physics, const Lifts& lifts,
                        const Scales& scales, const fem::Quadrature& rule,
                        const FineSources& fine_sources);

Vector project_neumann_data(const DataReader& reader, const FineConditions& conditions);

/// @param as_ripple Whether a load counts with its concentration_factor()
Vector missed_data(const DataReader& reader, const FineConditions& conditions,
                   project::BoundaryType type, const Vector& function, bool as_ripple = false);

} // namespace rbno::physics
