#include "rbno/physics/traces.hpp"

#include "rbno/base/error.hpp"
#include "rbno/fem/adaptive_moments.hpp"

#include <Eigen/Cholesky>

#include <algorithm>
#include <array>

namespace rbno::physics {
namespace {

/// One component's condition on one facet, at the points of a rule.
struct FacetData {
  Index index; ///< In Mesh::facets
  mesh::Facet facet;
  int component;
  const Vector& weights; ///< They sum to 1
  Vector values;
  Matrix traces; ///< Of each basis function of the cell; shape (points, dofs of a cell)
};

/// Neumann data at the points of a facet's rule, with the right moments even where a load ends
/// within the facet.
class LoadReader {
public:
  explicit LoadReader(const DataReader& reader)
      : _reader(reader), _dimension(reader.part.dimension - 1),
        _rule(fem::make_quadrature(_dimension, reader.rule_degree())),
        _moments(_dimension, _dimension == 1 ? 64 : 16, 1024) {}

  [[nodiscard]] Vector operator()(const project::Expression& value, mesh::Facet facet) const {
    const Points corners =
        _reader.part.points(mesh::facet_vertices(_reader.part, facet), Eigen::all);
    const Point normal = mesh::outward_normal(_reader.part, facet);
    const auto at = [&](const Points& points) -> Matrix {
      return value(
          DataReader::within(corners, mesh::barycentric(points, _dimension).lazyProduct(corners)),
          normal.replicate(points.rows(), 1));
    };
    Matrix values = at(_rule.points);
    if (may_jump(value))
      _moments.correct(at, _rule, _reader.space.order(), values);
    return values / _reader.scales.flux();
  }

private:
  const DataReader& _reader;
  int _dimension; ///< Of a facet
  fem::Quadrature _rule;
  fem::AdaptiveMoments _moments;
};

void for_each_facet(const DataReader& reader, const Conditions& conditions,
                    project::BoundaryType type,
                    const std::function<void(const FacetData&)>& visit) {
  const fem::Space& space = reader.space;
  const fem::JetLayout jet = space.layout();
  const LoadReader load(reader);
  std::vector<fem::Quadrature> rules;
  std::vector<fem::ReferenceTable> tables;
  for (std::int32_t local = 0; local <= jet.dimension; ++local) {
    rules.push_back(reader.rule_on({0, local}));
    tables.push_back(space.reference_table(rules.back().points));
  }
  for (Index number = 0; number < std::ssize(conditions.boundaries()); ++number) {
    const project::Boundary& boundary = conditions.boundaries()[number];
    for (int component = 0; component < jet.components && boundary.type == type; ++component) {
      for (const Index index : conditions.facets(number, component)) {
        const mesh::Facet facet = space.mesh().facets[index];
        const fem::Quadrature& rule = rules[facet.local];
        const project::Expression& value = boundary.value[component].value();
        FacetData data{index, facet, component, rule.weights};
        Matrix row = Matrix::Zero(1, jet.size());
        if (type == project::BoundaryType::neumann) {
          data.values = load(value, facet);
          row.middleCols(jet.flux(component, 0), jet.dimension) =
              mesh::outward_normal(space.mesh(), facet).head(jet.dimension);
        } else {
          data.values = value(reader.place(facet, rule.points)) / reader.scales.potential;
          row(jet.value(component)) = 1;
        }
        space.tabulate(mesh::CellMap(space.mesh(), facet.cell), tables[facet.local], row,
                       data.traces);
        visit(data);
      }
    }
  }
}

} // namespace

bool may_jump(const project::Expression& expression) {
  const std::string text = lower_case(expression.text());
  return std::ranges::any_of(
      std::array{"<", ">", "?", "sign", "floor", "ceil"},
      [&](const char* word) { return text.find(word) != std::string::npos; });
}

Vector project_neumann_data(const DataReader& reader, const Conditions& conditions) {
  const fem::Space& space = reader.space;
  Vector function = Vector::Zero(space.size());
  for_each_facet(reader, conditions, project::BoundaryType::neumann, [&](const FacetData& data) {
    std::vector<int> columns = space.flux_element().facet_dofs(data.facet.local);
    for (int& column : columns)
      column += static_cast<int>(space.flux_column(data.component));
    const Matrix traces = data.traces(Eigen::all, columns);
    const Matrix tests = traces.transpose() * data.weights.asDiagonal();
    function(space.dofs().cells(data.facet.cell, columns)) =
        Vector((tests * traces).llt().solve(tests * data.values));
  });
  return function;
}

Vector interpolate_dirichlet_data(const DataReader& reader, const Conditions& conditions) {
  const fem::Space& space = reader.space;
  const int components = space.layout().components;
  const Index size = space.potential_dofs().size;
  Vector function = Vector::Zero(space.size());
  for (int component = 0; component < components; ++component)
    function.segment(space.size() - (components - component) * size, size) =
        reader.read(conditions, component).values;
  return function;
}

Vector missed_data(const DataReader& reader, const Conditions& conditions,
                   project::BoundaryType type, const Vector& function) {
  const mesh::Mesh& mesh = reader.space.mesh();
  Vector squares = Vector::Zero(std::ssize(mesh.facets));
  for_each_facet(reader, conditions, type, [&](const FacetData& data) {
    const Vector own = function(reader.space.dofs().cells.row(data.facet.cell));
    squares[data.index] += mesh::facet_measure(mesh, data.facet) *
                           data.weights.dot((data.values - data.traces * own).cwiseAbs2());
  });
  return squares;
}

} // namespace rbno::physics
