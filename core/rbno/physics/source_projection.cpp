#include "rbno/base/parallel.hpp"
#include "rbno/fem/projection.hpp"
#include "rbno/physics/fine_data.hpp"

#include <algorithm>
#include <set>

namespace rbno::physics {
namespace {

/// The L2 projection on polynomials, of a function that is given at a fine rule's points.
struct SourceProjection {
  SourceProjection(int dimension, int degree, const fem::Quadrature& fine, const Points& points)
      : to_rule(fem::polynomial_projection(dimension, degree, fine, points)),
        to_remainder(Matrix::Identity(fine.size(), fine.size()) -
                     fem::polynomial_projection(dimension, degree, fine, fine.points)) {}

  Matrix to_rule;      ///< Gives the projection at `points`
  Matrix to_remainder; ///< Gives what it misses, at the fine rule's points
};

/// The sum of the sources in some consecutive cells; a column for each entry of the jet.
struct SampledSources {
  Matrix
      values; ///< At a fine rule's points, cell after cell; profiles stand in where there are any
  Matrix unseen;  ///< For each cell, the root mean square of what its profiles miss
  Matrix ripples; ///< The same with their concentration_factor()
};

SampledSources sample_sources(const fem::Space& space, const Scales& scales,
                              const FineSources& sources, const Points& reference, Index first,
                              Index count) {
  const fem::JetLayout jet = space.layout();
  const Index size = reference.rows();
  SampledSources sampled{Matrix::Zero(count * size, jet.size()), Matrix::Zero(count, jet.size()),
                         Matrix::Zero(count, jet.size())};
  for (const auto& [load, profiles] : sources) {
    project::Evaluator evaluate(load.formula);
    const double unit = unit_of_entry(jet, scales, load.entries.front());
    for (auto cell = std::ranges::lower_bound(load.cells, first);
         cell != load.cells.end() && *cell < first + count; ++cell) {
      const Points points = scales.length * mesh::CellMap(space.mesh(), *cell).push(reference);
      const Index row = *cell - first;
      Vector values(size);
      for (Index point = 0; point < size; ++point)
        values[point] = evaluate(points.row(point));
      if (const auto found = profiles.find(cell - load.cells.begin()); found != profiles.end()) {
        const fem::ProjectedFormula& profile = found->second;
        values = profile(reference);
        sampled.unseen(row, load.entries).array() += std::sqrt(profile.missed) / unit;
        sampled.ripples(row, load.entries).array() +=
            std::sqrt(profile.missed * concentration_factor(profile, false)) / unit;
      }
      for (const int entry : load.entries)
        sampled.values.col(entry).segment(row * size, size) += values / unit;
    }
  }
  return sampled;
}

} // namespace

double unit_of_entry(fem::JetLayout jet, const Scales& scales, int entry) {
  const bool is_last = entry % (jet.dimension + 1) == jet.dimension;
  if (entry < jet.size() / 2)
    return is_last ? scales.source() : scales.flux();
  return is_last ? scales.potential : scales.potential / scales.length;
}

SourceValues project_sources(const fem::Space& space, const Physics& physics, const Scales& scales,
                             const fem::Quadrature& rule, const FineSources& sources) {
  const mesh::Mesh& mesh = space.mesh();
  std::set<int> entries;
  for (const FineSource& source : sources)
    entries.insert(source.load.entries.begin(), source.load.entries.end());
  SourceValues result{{entries.begin(), entries.end()},
                      Matrix(mesh.cell_count(), std::ssize(entries) * rule.size()),
                      Matrix::Zero(mesh.cell_count(), 3)};
  if (entries.empty())
    return result;

  const fem::Quadrature fine =
      fem::make_quadrature(mesh.dimension, source_rule_degree(space.order()));
  const SourceProjection whole(mesh.dimension, space.order() + 1, fine, rule.points);
  const SourceProjection lower(mesh.dimension, space.order(), fine, rule.points);
  const Vector diameters = mesh::cell_diameters(mesh);
  const Form& form = physics.loss;
  const int half = physics.layout.size() / 2;
  parallel_blocks(mesh.cell_count(), 512, [&](Index first, Index count) {
    const SampledSources sampled =
        sample_sources(space, scales, sources, fine.points, first, count);
    for (Index row = 0, cell = first; row < count; ++row, ++cell) {
      const double volume = std::abs(mesh::CellMap(mesh, cell).determinant);
      for (Index column = 0; const int entry : entries) {
        const bool is_oscillation =
            physics.is_balanced && entry < half && entry % (mesh.dimension + 1) == mesh.dimension;
        const SourceProjection& projection = is_oscillation ? lower : whole;
        const Vector own = sampled.values.col(entry).segment(row * fine.size(), fine.size());
        result.values.row(cell).segment(rule.size() * column++, rule.size()) =
            projection.to_rule.lazyProduct(own);
        const double unseen = (is_oscillation ? sampled.ripples : sampled.unseen)(row, entry);
        const double missed =
            volume *
            (fine.weights.dot(Vector(projection.to_remainder.lazyProduct(own)).cwiseAbs2()) +
             fine.weights.sum() * unseen * unseen);
        // The part of f2 beyond degree k is data oscillation. It leaves the heavy term, and counts
        // as missed_length()^2 / stiffness times its square.
        if (is_oscillation) {
          result.remainders(cell, 0) += missed *
                                        std::pow(missed_length(diameters[cell], space.order()), 2) /
                                        physics.stiffness;
          continue;
        }
        const auto rows = form.rows.col(entry);
        result.remainders(cell, entry < half ? 0 : 2) +=
            missed * rows.head(form.weighted).squaredNorm();
        result.remainders(cell, 1) += missed * rows.tail(rows.size() - form.weighted).squaredNorm();
      }
    }
  });
  return result;
}

} // namespace rbno::physics
