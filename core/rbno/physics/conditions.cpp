#include "rbno/physics/conditions.hpp"

#include "rbno/base/error.hpp"
#include "rbno/mesh/contact.hpp"
#include "rbno/mesh/planes.hpp"
#include "rbno/project/condition.hpp"

#include <Eigen/Eigenvalues>
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace rbno::physics {

Conditions::Conditions(std::vector<project::Boundary> boundaries, const mesh::Mesh& mesh,
                       const Physics& physics, const std::optional<project::Expression>& thickness)
    : _boundaries(std::move(boundaries)),
      _governors(IndexMatrix::Constant(std::ssize(mesh.facets), physics.layout.components, -1)),
      _weak(mesh.facets.size(), -1) {
  using enum project::BoundaryType;
  for (project::Boundary& boundary : _boundaries)
    boundary = project::stated(std::move(boundary), physics.layout.components);
  std::vector<std::int32_t> order(_boundaries.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::int32_t boundary) {
    return std::pair(_boundaries[boundary].type == dirichlet, _boundaries[boundary].type == slip);
  });
  for (const std::int32_t boundary : order) {
    if (_boundaries[boundary].type == slip)
      assign_slip(boundary, mesh);
    else
      assign(boundary, mesh);
  }
  for (std::int32_t boundary = 0; boundary < std::ssize(_boundaries); ++boundary) {
    if (!(_governors.array() == boundary).any() && weak_facets(boundary).empty())
      throw InputError(fmt::format("boundaries[{}]", boundary),
                       "this condition has no effect: it sets no component, or others override it",
                       "Remove it, or give it a boundary of its own.");
    if (_boundaries[boundary].is_total)
      spread_total(boundary, mesh, thickness);
  }
  require_held(mesh, physics);
}

void Conditions::assign(std::int32_t boundary, const mesh::Mesh& mesh) {
  const project::Boundary& condition = _boundaries[boundary];
  if (std::ssize(condition.value) != _governors.cols())
    throw InputError(fmt::format("boundaries[{}].value", boundary),
                     fmt::format("u has {} component(s), and this gives {}", _governors.cols(),
                                 condition.value.size()),
                     _governors.cols() == 1
                         ? "Give one expression."
                         : "Give a list with one expression per axis, or null for a free one.");
  const std::string key = fmt::format("boundaries[{}].on", boundary);
  for (const std::int32_t facet : mesh::facets_named(mesh, condition.on, key)) {
    if (_slip_normals.erase(facet) > 0 &&
        std::ranges::count_if(condition.value, std::logical_not()) > 0)
      throw InputError(key, "this fixes some components on a face that slips at an angle",
                       "Fix all components there, or keep only one of the two conditions.");
    const bool is_robin = condition.type == project::BoundaryType::robin;
    _weak[facet] = is_robin ? boundary : -1;
    for (int component = 0; component < _governors.cols(); ++component) {
      if (condition.value[component])
        _governors(facet, component) = is_robin ? -1 : boundary;
    }
  }
}

void Conditions::assign_slip(std::int32_t boundary, const mesh::Mesh& mesh) {
  _boundaries[boundary].type = project::BoundaryType::dirichlet;
  const std::string key = fmt::format("boundaries[{}].on", boundary);
  for (const std::string& name : _boundaries[boundary].on) {
    for (const auto& [facet, normal] : mesh::plane_normals(mesh, name, key)) {
      _governors.row(facet).setConstant(-1);
      _weak[facet] = -1;
      if (Index axis = 0; normal.cwiseAbs().maxCoeff(&axis) > 1 - 1e-14) {
        _governors(facet, axis) = boundary;
      } else {
        _weak[facet] = boundary;
        _slip_normals[facet] = normal;
      }
    }
  }
}

void Conditions::spread_total(Index boundary, const mesh::Mesh& mesh,
                              const std::optional<project::Expression>& thickness) {
  project::Boundary& condition = _boundaries[boundary];
  for (int component = 0; component < std::ssize(condition.value); ++component) {
    const project::Expression total = condition.value[component].value_or(project::Expression());
    if (total.is_zero())
      continue;
    double measure = 0;
    for (const Index facet : facets(boundary, component))
      measure += mesh::facet_measure(mesh, mesh.facets[facet]);
    if (measure == 0)
      throw InputError(total.key(), "other conditions leave no place for this part of the total",
                       "Give 0 or null for it, or give it a boundary of its own.");
    condition.value[component] = total * project::Expression(1 / measure) *
                                 (thickness ? thickness->within("1/{}") : project::Expression(1.0));
  }
  condition.is_total = false;
}

// A part is held if no free motion vanishes at all of its fixed points: if the Gram matrix of the
// motions over those points is regular.
void Conditions::require_held(const mesh::Mesh& mesh, const Physics& physics) const {
  const std::vector<std::int32_t> parts = mesh::connected_parts(mesh);
  const Index motions = physics.free_motions(Point::Zero()).cols();
  std::vector<Eigen::MatrixXd> grams(std::ranges::max(parts) + 1,
                                     Eigen::MatrixXd::Zero(motions, motions));
  const double size = mesh::extent(mesh);
  for (Index facet = 0; facet < _governors.rows(); ++facet) {
    for (const std::int32_t vertex : mesh::facet_vertices(mesh, mesh.facets[facet])) {
      const Matrix values =
          physics.free_motions((mesh.points.row(vertex) - mesh.points.row(0)) / size);
      Eigen::MatrixXd& gram = grams[parts[mesh.facets[facet].cell]];
      if (const Point* normal = slip_normal(facet)) {
        const Eigen::RowVectorXd across = normal->head(values.rows()) * values;
        gram += across.transpose() * across;
        continue;
      }
      for (int component = 0; component < values.rows(); ++component) {
        if (is_dirichlet(facet, component) || is_weak(facet))
          gram += values.row(component).transpose() * values.row(component);
      }
    }
  }
  for (std::int32_t part = 0; part < std::ssize(grams); ++part) {
    const Vector spectrum = grams[part].selfadjointView<Eigen::Lower>().eigenvalues();
    if (spectrum.minCoeff() > 1e-13 * spectrum.maxCoeff())
      continue;
    const Index cell = std::ranges::find(parts, part) - parts.begin();
    const std::string which =
        grams.size() == 1
            ? "the part"
            : fmt::format("the separate part around {}",
                          describe(mesh::cell_centres(mesh).row(cell), mesh.dimension));
    const std::optional<Point> contact = mesh::find_contact(mesh);
    throw InputError("boundaries",
                     fmt::format("no Dirichlet condition fully holds {}, so the solution is not "
                                 "unique",
                                 which),
                     contact && grams.size() > 1
                         ? fmt::format("Parts touch at {} and share no nodes. {}",
                                       describe(*contact, mesh.dimension), mesh::how_to_join)
                         : std::string(physics.how_to_hold));
  }
}

std::vector<Index> Conditions::facets(Index boundary, int component) const {
  std::vector<Index> governed;
  for (Index facet = 0; facet < _governors.rows(); ++facet) {
    if (_governors(facet, component) == boundary)
      governed.push_back(facet);
  }
  return governed;
}

std::vector<Index> Conditions::weak_facets(Index boundary) const {
  std::vector<Index> governed;
  for (Index facet = 0; facet < std::ssize(_weak); ++facet) {
    if (_weak[facet] == boundary)
      governed.push_back(facet);
  }
  return governed;
}

bool Conditions::has_weak_facets() const {
  return std::ranges::max(_weak) >= 0;
}

const Point* Conditions::slip_normal(Index facet) const {
  const auto found = _slip_normals.find(facet);
  return found == _slip_normals.end() ? nullptr : &found->second;
}

bool Conditions::is_dirichlet(Index facet, int component) const {
  const std::int32_t boundary = _governors(facet, component);
  return boundary >= 0 && _boundaries[boundary].type == project::BoundaryType::dirichlet;
}

} // namespace rbno::physics
