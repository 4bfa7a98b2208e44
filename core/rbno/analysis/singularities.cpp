#include "rbno/analysis/singularities.hpp"

#include "rbno/physics/materials.hpp"

#include <algorithm>
#include <numbers>

namespace rbno::analysis {
namespace {

/// A smaller bend of an interface is taken for one of the facets that stand for a curve.
constexpr double sharp_degrees = 40;
/// Between materials that differ by less, the singularity is too weak for any mesh to show.
constexpr double least_contrast = 1.5;

/// The facets that meet in a *ridge*: a vertex in 2D, and an edge in 3D.
struct Ridge {
  std::vector<Index> outer; ///< As indices into Mesh::facets
  std::vector<mesh::Facet> interfaces;
};

using Ridges = std::map<std::vector<std::int32_t>, Ridge>;

double contrast(const Vector& coefficient, Index cell, Index other) {
  return std::max(coefficient[cell] / coefficient[other], coefficient[other] / coefficient[cell]);
}

bool may_differ(const physics::Problem& problem, const field::Field& field, Index cell,
                Index other) {
  if (const physics::Materials* materials = problem.materials().get();
      materials != nullptr && !materials->owners().empty() &&
      materials->owners()[cell] != materials->owners()[other])
    return true;
  return field.location() == field::Location::cells &&
         (field.owners()[cell] != field.owners()[other] ||
          contrast(field.centre(), cell, other) > least_contrast);
}

/// A slanted plane of slip mirrors a solution just as a fixed first component does.
bool is_held(const physics::Conditions& conditions, Index facet, int component) {
  return conditions.is_dirichlet(facet, component) ||
         (component == 0 && conditions.slip_normal(facet) != nullptr);
}

Ridges find_ridges(const physics::Problem& problem, const field::Field& field) {
  const mesh::Mesh& mesh = problem.part();
  Ridges ridges;
  const auto visit = [&](mesh::Facet facet, const std::function<void(Ridge&)>& add) {
    for (int left_out = 0; left_out < mesh.dimension; ++left_out) {
      std::vector<std::int32_t> vertices = mesh::facet_vertices(mesh, facet);
      vertices.erase(vertices.begin() + left_out);
      add(ridges[vertices]);
    }
  };
  for (Index index = 0; index < std::ssize(mesh.facets); ++index)
    visit(mesh.facets[index], [&](Ridge& ridge) { ridge.outer.push_back(index); });
  for (std::int32_t cell = 0; cell < mesh.cell_count(); ++cell) {
    for (std::int32_t local = 0; local <= mesh.dimension; ++local) {
      if (const std::int32_t other = mesh.neighbours(cell, local);
          other > cell && may_differ(problem, field, cell, other))
        visit({cell, local}, [&](Ridge& ridge) { ridge.interfaces.push_back({cell, local}); });
    }
  }
  return ridges;
}

class RidgeClassifier {
public:
  RidgeClassifier(const physics::Problem& problem, const std::vector<std::int32_t>& vertices)
      : _problem(problem), _mesh(problem.part()), _vertices(vertices) {}

  /// The angle inside the part between two facets of the boundary.
  [[nodiscard]] double inner_degrees(Index one, Index other) const {
    const double angle = degrees_between(_mesh.facets[one], _mesh.facets[other]);
    const bool is_concave =
        away(_mesh.facets[other]).dot(mesh::outward_normal(_mesh, _mesh.facets[one])) > 0;
    return is_concave ? 360 - angle : angle;
  }

  /// Whether a support ends at this ridge, at an angle for which the flux is singular.
  [[nodiscard]] bool ends_support(Index one, Index other) const {
    const physics::Physics& physics = _problem.physics();
    const fem::JetLayout jet = physics.layout;
    int freed = 0;
    int held = 0;
    for (int i = 0; i < jet.components; ++i) {
      const bool first = is_held(_problem.conditions(), one, i);
      const bool second = is_held(_problem.conditions(), other, i);
      freed += first && !second ? 1 : 0;
      held += !first && second ? 1 : 0;
    }
    // A clamp that stops a material from contracting is singular even at a right angle.
    const bool contracts =
        jet.components > 1 && (physics.loss.rows(0, jet.gradient(1, 1)) != 0 || has_materials());
    const double regular = contracts && std::max(freed, held) == jet.components ? 65 : 105;
    return freed + held > 0 && inner_degrees(one, other) > regular;
  }

  [[nodiscard]] bool is_material_corner(const Ridge& ridge) const {
    if (ridge.interfaces.empty())
      return false;
    if (ridge.outer.empty())
      return ridge.interfaces.size() != 2 ||
             degrees_between(ridge.interfaces[0], ridge.interfaces[1]) < 180 - sharp_degrees;
    // Diffusion, and a plane of symmetry, mirror an interface that meets them squarely.
    const bool is_free = std::ranges::none_of(ridge.outer, [&](Index facet) {
      for (int i = 0; i < _problem.physics().layout.components; ++i) {
        if (is_held(_problem.conditions(), facet, i))
          return true;
      }
      return false;
    });
    const double angle = degrees_between(_mesh.facets[ridge.outer[0]], ridge.interfaces[0]);
    return (_problem.physics().layout.components > 1 && is_free) ||
           std::abs(angle - 90) > sharp_degrees / 2;
  }

private:
  [[nodiscard]] bool has_materials() const {
    return _problem.materials() && !_problem.materials()->laws().empty();
  }

  /// The unit vector that lies in a facet and points straight away from the ridge.
  [[nodiscard]] Point away(mesh::Facet facet) const {
    const Point first = _mesh.points.row(_vertices.front());
    const Point along = (_mesh.points.row(_vertices.back()) - first).normalized();
    const Point out =
        _mesh.points(mesh::facet_vertices(_mesh, facet), Eigen::all).colwise().mean() - first;
    return (out - out.dot(along) * along).normalized();
  }

  [[nodiscard]] double degrees_between(mesh::Facet one, mesh::Facet other) const {
    return std::acos(std::clamp(away(one).dot(away(other)), -1.0, 1.0)) * 180 / std::numbers::pi;
  }

  const physics::Problem& _problem;
  const mesh::Mesh& _mesh;
  const std::vector<std::int32_t>& _vertices;
};

/// Tells the inner corners of the boundary from the bends between the facets of a curve.
class Bends {
public:
  Bends(const physics::Problem& problem, const Ridges& ridges) : _mesh(problem.part()) {
    for (const auto& [vertices, ridge] : ridges) {
      if (ridge.outer.size() != 2)
        continue;
      const double degrees =
          RidgeClassifier(problem, vertices).inner_degrees(ridge.outer[0], ridge.outer[1]) - 180;
      for (std::size_t i = 0; degrees > 1 && i < vertices.size(); ++i)
        _at.emplace(vertices[i], Bend{&vertices, degrees});
    }
  }

  /// A curve bends again at the far side of the ridge's facets, and never by a right angle.
  [[nodiscard]] bool is_corner(const std::vector<std::int32_t>& vertices,
                               const Ridge& ridge) const {
    double own = 0;
    double next = 0;
    for (const Index facet : ridge.outer) {
      for (const std::int32_t vertex : mesh::facet_vertices(_mesh, _mesh.facets[facet])) {
        for (auto [entry, end] = _at.equal_range(vertex); entry != end; ++entry) {
          const auto [others, degrees] = entry->second;
          if (others == &vertices)
            own = degrees;
          else if (std::ranges::find_first_of(*others, vertices) == others->end())
            next = std::max(next, degrees);
        }
      }
    }
    return own > 80 || (own > 20 && next < own / 4);
  }

private:
  struct Bend {
    const std::vector<std::int32_t>* vertices; ///< Its ridge's
    double degrees;
  };

  const mesh::Mesh& _mesh;
  std::multimap<std::int32_t, Bend> _at; ///< The concave ones at each vertex
};

/// The vertices where Dirichlet conditions meet with different values.
std::set<std::int32_t> find_jumps(const physics::Problem& problem) {
  const mesh::Mesh& mesh = problem.part();
  const std::vector<project::Boundary>& boundaries = problem.conditions().boundaries();
  const Matrix lifts = problem.lifts().added_to(problem.lifts_alone(problem.centre()));
  const double least =
      1e-6 * problem.scales().potential *
      lifts.bottomRows(problem.physics().layout.components * problem.space().potential_dofs().size)
          .cwiseAbs()
          .maxCoeff();
  std::set<std::int32_t> jumps;
  for (int component = 0; component < problem.physics().layout.components; ++component) {
    std::map<std::int32_t, double> fixed;
    for (Index number = 0; number < std::ssize(boundaries); ++number) {
      std::vector<std::int32_t> vertices;
      for (const Index facet : problem.conditions().facets(number, component))
        std::ranges::copy(mesh::facet_vertices(mesh, mesh.facets[facet]),
                          std::back_inserter(vertices));
      if (vertices.empty() || boundaries[number].type != project::BoundaryType::dirichlet)
        continue;
      const Vector values =
          boundaries[number].value[component].value()(mesh.points(vertices, Eigen::all));
      for (Index i = 0; i < values.size(); ++i) {
        if (std::abs(fixed.try_emplace(vertices[i], values[i]).first->second - values[i]) > least)
          jumps.insert(vertices[i]);
      }
    }
  }
  return jumps;
}

} // namespace

Singularities::Singularities(const physics::Problem& problem, const field::Field& field)
    : _problem(problem), _mesh(problem.part()), _causes(_mesh.vertex_count()) {
  const Ridges ridges = find_ridges(problem, field);
  const Bends bends(problem, ridges);
  for (const auto& [vertices, ridge] : ridges) {
    const RidgeClassifier classifier(problem, vertices);
    std::string_view cause;
    if (bends.is_corner(vertices, ridge))
      cause = "a sharp inner corner";
    else if (ridge.outer.size() == 2 && classifier.ends_support(ridge.outer[0], ridge.outer[1]))
      cause = "the edge of a support";
    const bool joins_materials = classifier.is_material_corner(ridge);
    for (const std::int32_t vertex : vertices) {
      if (!cause.empty())
        _causes[vertex] = cause;
      for (std::size_t i = 0; joins_materials && i < ridge.interfaces.size(); ++i)
        _interfaces.emplace(vertex, ridge.interfaces[i]);
    }
  }
  for (const std::int32_t vertex : find_jumps(problem))
    _causes[vertex] = "a jump of the fixed values";
}

std::string_view Singularities::at_vertex(std::int32_t vertex, const Vector& coefficient) const {
  if (!_causes[vertex].empty())
    return _causes[vertex];
  for (auto [entry, end] = _interfaces.equal_range(vertex); entry != end; ++entry) {
    const auto [cell, local] = entry->second;
    const std::array<Index, 2> cells{cell, _mesh.neighbours(cell, local)};
    if (contrast(_problem.cell_coefficients(coefficient, cells), 0, 1) > least_contrast)
      return "a corner between materials";
  }
  return {};
}

std::string_view Singularities::at(const mesh::CellPoint& point, const Vector& coefficient) const {
  const Matrix shares = mesh::barycentric(point.reference, _mesh.dimension);
  std::string_view cause;
  double share = 0;
  for (Index corner = 0; corner < shares.size(); ++corner) {
    if (const std::string_view own = at_vertex(_mesh.cells(point.cell, corner), coefficient);
        !own.empty() && shares(corner) > 1e-6) {
      cause = own;
      share += shares(corner);
    }
  }
  return share > 0.99 ? cause : "";
}

} // namespace rbno::analysis
