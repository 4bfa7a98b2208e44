#pragma once

// The search for what a mesh misses or distorts of a project's formulas.

#include "rbno/physics/problem.hpp"

namespace rbno::physics {

/// The share of an integral or a measure that may be lost or gained without a note.
inline constexpr double tolerated_share = 0.01;

/// Leaves out a repeat of the last, as several shapes of one formula may give.
inline void add_if_any(std::vector<Misreading>& all, std::optional<Misreading> one) {
  if (one && (all.empty() || all.back().note != one->note))
    all.push_back(std::move(*one));
}

/// Checks the sources, the loads and the fixed values.
std::vector<Misreading> find_misread_data(const Problem& problem);

/// Checks the regions of the material, and the material's formulas.
std::vector<Misreading> find_misread_places(const project::Project& project, const mesh::Mesh& mesh,
                                            const field::Field& field);

/// Checks the places and the moduli of the project's `materials`.
std::vector<Misreading> find_misread_materials(const project::Project& project,
                                               const Problem& problem);

/// Notes on quantities whose regions the mesh distorts. Those do not affect the solution.
std::vector<std::string> find_misread_quantities(const project::Project& project,
                                                 const mesh::Mesh& mesh);

/// Checks a coefficient that a formula in x, y and z gives at all of a field's sites.
std::optional<Misreading> find_misread_coefficient(const project::Expression& formula,
                                                   const mesh::Mesh& mesh,
                                                   const field::Field& field);

} // namespace rbno::physics
