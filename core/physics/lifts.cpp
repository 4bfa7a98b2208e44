#include "rbno/physics/lifts.hpp"

#include "rbno/fem/minimiser.hpp"
#include "rbno/fem/quadrature.hpp"

namespace rbno::physics {
namespace {

/// The boundary data of one component, on the dofs of one potential.
struct BoundaryData {
  std::vector<bool> fixed;
  Vector values; ///< At the fixed dofs, and zero elsewhere
  Matrix loads;  ///< Shape (cells, dofs of a cell): the Neumann data times each basis function
};

/// Evaluates the boundary conditions facet by facet.
struct DataReader {
  /// Reference points of a facet in the user's coordinates. Round-off must not take them past
  /// the facet, where an expression such as sqrt(1 - y) has no value.
  [[nodiscard]] Points place(mesh::Facet facet, const Points& reference) const {
    const Points corners = part.points(mesh::facet_vertices(part, facet), Eigen::all);
    return mesh::CellMap(part, facet.cell)
        .push(reference)
        .cwiseMax(corners.colwise().minCoeff().replicate(reference.rows(), 1))
        .cwiseMin(corners.colwise().maxCoeff().replicate(reference.rows(), 1));
  }

  void interpolate(const project::Expression& value, mesh::Facet facet, BoundaryData& data) const {
    const std::vector<int>& local = space.potential_element().facet_dofs(facet.local);
    const Vector values = value(place(facet, space.potential_element().nodes()(local, Eigen::all)));
    for (Index node = 0; node < values.size(); ++node) {
      const Index dof = space.potential_dofs().cells(facet.cell, local[node]);
      data.fixed[dof] = true;
      data.values[dof] = values[node] / scales.potential;
    }
  }

  /// The integrals over a facet of a function times each basis function of its cell.
  [[nodiscard]] Eigen::RowVectorXd moments(mesh::Facet facet,
                                           const std::function<Vector(const Points&)>& function,
                                           double unit = 1) const {
    const fem::Quadrature rule =
        fem::make_facet_quadrature(part.dimension, facet.local, 2 * space.order() + 10);
    return mesh::facet_measure(space.mesh(), facet) / unit *
           function(rule.points).cwiseProduct(rule.weights).transpose() *
           space.potential_element().values(rule.points);
  }

  [[nodiscard]] Eigen::RowVectorXd load(const project::Expression& value, mesh::Facet facet) const {
    const auto flux = [&](const Points& points) {
      return value(place(facet, points),
                   mesh::outward_normal(part, facet).replicate(points.rows(), 1));
    };
    return moments(facet, flux, scales.flux());
  }

  [[nodiscard]] BoundaryData read(const Conditions& conditions, int component) const {
    const fem::DofMap& dofs = space.potential_dofs();
    BoundaryData data{std::vector<bool>(dofs.size), Vector::Zero(dofs.size),
                      Matrix::Zero(dofs.cells.rows(), dofs.cells.cols())};
    for (Index index = 0; index < std::ssize(conditions.boundaries()); ++index) {
      const project::Boundary& boundary = conditions.boundaries()[index];
      for (const Index facet : conditions.facets(index, component)) {
        const project::Expression& value = boundary.value[component].value();
        if (boundary.type == project::BoundaryType::dirichlet)
          interpolate(value, part.facets[facet], data);
        else
          data.loads.row(part.facets[facet].cell) += load(value, part.facets[facet]);
      }
    }
    return data;
  }

  const mesh::Mesh& part;
  const fem::Space& space;
  const Scales& scales;
};

/// The matrices of Laplace's equation for one potential, cell by cell.
class Stiffness {
public:
  explicit Stiffness(const fem::Space& space)
      : _space(space), _rule(fem::make_quadrature(space.mesh().dimension, 2 * space.order())),
        _reference(space.reference_table(_rule.points)),
        _gradient(Matrix::Identity(space.layout().size(), space.layout().size())
                      .middleRows(space.layout().gradient(0, 0), space.mesh().dimension)),
        _weights(_rule.weights.replicate(space.mesh().dimension, 1)) {}

  [[nodiscard]] Matrix operator()(Index cell) {
    const mesh::CellMap map(_space.mesh(), cell);
    _space.tabulate(map, _reference, _gradient, _table);
    const auto slopes =
        _table.middleCols(_space.potential_column(0), _space.potential_element().size());
    return std::abs(map.determinant) * slopes.transpose() * _weights.asDiagonal() * slopes;
  }

private:
  const fem::Space& _space;
  fem::Quadrature _rule;
  fem::ReferenceTable _reference;
  Matrix _gradient;
  Vector _weights;
  Matrix _table;
};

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

/// One column of flux_corrections(). On the Dirichlet boundary, what the weak form leaves over at
/// each node is shared among the facets that meet there.
Vector correct_fluxes(const DataReader& reader, const Conditions& conditions, const Vector& lift,
                      int component) {
  const fem::Space& space = reader.space;
  const mesh::Mesh& mesh = space.mesh();
  const IndexMatrix& nodes = space.potential_dofs().cells;
  Vector left_over = Vector::Zero(space.potential_dofs().size);
  Stiffness stiffness_of(space);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    left_over(nodes.row(cell)) +=
        stiffness_of(cell) *
        lift(space.dofs().cells.row(cell).segment(space.potential_column(component), nodes.cols()))
            .eval();

  Vector corrections = Vector::Zero(std::ssize(mesh.facets));
  for (Index index = 0; index < std::ssize(conditions.boundaries()); ++index) {
    const project::Boundary& boundary = conditions.boundaries()[index];
    if (boundary.type == project::BoundaryType::dirichlet)
      continue;
    for (const Index facet : conditions.facets(index, component)) {
      const Vector load = reader.load(boundary.value[component].value(), mesh.facets[facet]);
      left_over(nodes.row(mesh.facets[facet].cell)) -= load;
      corrections[facet] = load.sum();
    }
  }

  const auto nodes_of = [&](mesh::Facet facet) {
    return nodes(facet.cell, space.potential_element().facet_dofs(facet.local));
  };
  Vector measures = Vector::Zero(left_over.size());
  for (Index index = 0; index < corrections.size(); ++index) {
    const mesh::Facet facet = mesh.facets[index];
    const Vector trace = reader.moments(facet, [&](const Points& points) -> Vector {
      return space.jets(lift, facet.cell, space.reference_table(points))
                 .middleCols(space.layout().gradient(component, 0), mesh.dimension) *
             mesh::outward_normal(mesh, facet).head(mesh.dimension).transpose();
    });
    if (conditions.is_dirichlet(index, component)) {
      left_over(nodes.row(facet.cell)) -= trace;
      measures(nodes_of(facet)).array() += mesh::facet_measure(mesh, facet);
    } else {
      corrections[index] -= trace.sum();
    }
  }
  for (Index index = 0; index < corrections.size(); ++index) {
    const mesh::Facet facet = mesh.facets[index];
    if (conditions.is_dirichlet(index, component))
      corrections[index] =
          mesh::facet_measure(mesh, facet) *
          left_over(nodes_of(facet)).cwiseQuotient(measures(nodes_of(facet))).sum();
  }
  return corrections;
}

} // namespace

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
  const Matrix q = space.jets(lifts.neumann, cell, reference);
  for (int component = 0; component < jet.components; ++component)
    jets.middleCols(jet.flux(component, 0), jet.dimension) =
        q.middleCols(jet.gradient(component, 0), jet.dimension);
  return jets;
}

Matrix flux_corrections(const mesh::Mesh& part, const fem::Space& space,
                        const Conditions& conditions, const Scales& scales, const Lifts& lifts) {
  Matrix corrections = Matrix::Zero(std::ssize(part.facets), space.layout().components);
  for (int component = 0; component < corrections.cols() && !lifts.neumann.isZero(0); ++component)
    corrections.col(component) =
        correct_fluxes({part, space, scales}, conditions, lifts.neumann, component);
  return corrections;
}

std::vector<bool> fixed_dofs(const fem::Space& space, const Conditions& conditions) {
  std::vector<bool> fixed(space.size());
  for (Index index = 0; index < std::ssize(space.mesh().facets); ++index) {
    const mesh::Facet facet = space.mesh().facets[index];
    for (int component = 0; component < space.layout().components; ++component) {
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
