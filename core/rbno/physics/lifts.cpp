#include "rbno/physics/lifts.hpp"

#include "rbno/fem/minimiser.hpp"
#include "rbno/physics/boundary_data.hpp"
#include "rbno/physics/stiffness.hpp"

namespace rbno::physics {
namespace {

/// Solves Laplace's equation for one potential.
class HarmonicExtension {
public:
  HarmonicExtension(const fem::Space& space, const std::vector<bool>& fixed)
      : _space(space), _minimiser(space.potential_dofs(), fixed, fem::Ordering::quick) {}

  [[nodiscard]] Vector operator()(const Vector& values, const Matrix& loads) const {
    if (values.isZero(0) && loads.isZero(0))
      return values;
    const Index size = loads.cols();
    Stiffness stiffness_of(_space);
    // The correction v minimises (values + v)' K (values + v) - 2 loads' v.
    return values + _minimiser.solve([&](Index cell, Matrix& form) {
      const Matrix stiffness = stiffness_of(cell);
      const Vector given = values(_space.potential_dofs().cells.row(cell));
      form.setZero();
      form.topLeftCorner(size, size) = stiffness;
      form.row(size).head(size) = given.transpose() * stiffness - loads.row(cell);
    });
  }

private:
  const fem::Space& _space;
  fem::Minimiser _minimiser;
};

} // namespace

Matrix Lifts::added_to(const MatrixView& solutions) const {
  if (!columns)
    return solutions.colwise() + conforming();
  return solutions.topRows(columns->rows()) + *columns * solutions.bottomRows(columns->cols());
}

Lifts make_lifts(const mesh::Mesh& part, const fem::Space& space, const Conditions& conditions,
                 const Scales& scales) {
  Lifts lifts{Vector::Zero(space.size()), Vector::Zero(space.size())};
  const int components = space.layout().components;
  const Index size = space.potential_dofs().size;
  for (int component = 0; component < components; ++component) {
    const BoundaryData data = DataReader{part, space, scales}.read(conditions, component);
    const HarmonicExtension extend(space, data.fixed);
    const Index first = space.size() - (components - component) * size;
    lifts.dirichlet.segment(first, size) = extend(data.values, 0 * data.loads);
    lifts.neumann.segment(first, size) = extend(0 * data.values, data.loads);
  }
  return lifts;
}

Matrix lift_jets(const fem::Space& space, const Lifts& lifts, Index cell,
                 const fem::ReferenceTable& reference) {
  const fem::JetLayout jet = space.layout();
  Matrix jets = space.jets(lifts.dirichlet, cell, reference);
  if (lifts.flux.size() > 0)
    return jets + space.jets(lifts.flux, cell, reference);
  const Matrix q = space.jets(lifts.neumann, cell, reference);
  for (int component = 0; component < jet.components; ++component)
    jets.middleCols(jet.flux(component, 0), jet.dimension) =
        q.middleCols(jet.gradient(component, 0), jet.dimension);
  return jets;
}

std::vector<bool> fixed_dofs(const fem::Space& space, const Conditions& conditions) {
  std::vector<bool> fixed(space.size());
  for (Index index = 0; index < std::ssize(space.mesh().facets); ++index) {
    const mesh::Facet facet = space.mesh().facets[index];
    for (int component = 0; component < space.layout().components && !conditions.is_weak(index);
         ++component) {
      const bool dirichlet = conditions.is_dirichlet(index, component);
      const fem::Element& element = dirichlet ? space.potential_element() : space.flux_element();
      const Index first =
          dirichlet ? space.potential_column(component) : space.flux_column(component);
      for (const int local : element.facet_dofs(facet.local))
        fixed[space.dofs().cells(facet.cell, first + local)] = true;
    }
  }
  return fixed;
}

} // namespace rbno::physics
