#pragma once

#include "ui/document/settings.hpp"

#include "rbno/mesh/mesh.hpp"

namespace rbno::ui {

/// Starts a field of the other type. A piecewise one gets a region for each group of the mesh.
/// @param mesh Null if there is none yet
/// @param typical The value that the new field varies about
void set_field_type(Settings& settings, const std::string& type, const mesh::Mesh* mesh,
                    double typical = 1);

/// Adds a row for a group of cells, unless it has one.
void add_region(Settings& settings, const std::string& group);
/// Adds a row for a group that has none, or else one with a formula.
void add_next_region(Settings& settings, const mesh::Mesh* mesh);

/// States the same Gaussian field by delta and gamma, or by its length and deviation.
void restate_covariance(Settings& settings, bool by_operator, int dimension);

/// Its own, or else the one that the engine gives it.
std::string region_name(const Settings& settings, int region);
// Quantities that name a region follow it through these.
void rename_region(Settings& settings, int region, const Json& name);
void remove_region(Settings& settings, int region);

} // namespace rbno::ui
