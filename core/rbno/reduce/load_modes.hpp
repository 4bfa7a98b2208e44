#pragma once

// The basis of a problem with parameters.
//
// It ends with the finite element solutions of the load cases at the centre of the distribution.
// They carry any combination of loads in equilibrium, however large or small, and are the whole
// answer where only loads vary. The POD is of what the snapshots differ from them by.

#include "rbno/physics/problem.hpp"
#include "rbno/reduce/pod.hpp"

namespace rbno::reduce {

struct LoadModes {
  /// For the amplitude 1 of each case; shape (Problem::size(), cases).
  Matrix solutions;
  /// Combinations of those that are orthonormal in energy, the most usual first. The last ones may
  /// have no energy, as the temperature of the air has if it is the same all around.
  Matrix modes;
  Vector energies; ///< Of each mode in a usual sample
};

/// @throws InputError if no load causes any flux
LoadModes find_load_modes(const physics::Problem& problem, const field::Field& field,
                          const Progress& progress = {});

/// Whether any material, field or film coefficient varies.
bool has_varying_material(const field::Field& field);

/// compute_pod() of the snapshots less the solutions at the centre, followed by the load modes.
Pod compute_pod_with_loads(const physics::Problem& problem, const field::Field& field,
                           const Snapshots& snapshots, const project::Basis& settings,
                           const Device& device, const Progress& progress = {});

} // namespace rbno::reduce
