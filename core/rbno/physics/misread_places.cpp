#include "rbno/physics/materials.hpp"
#include "rbno/physics/region_check.hpp"
#include "rbno/project/enclosure.hpp"

#include <fmt/format.h>

namespace rbno::physics {
namespace {

/// A formula's effect on a coefficient that is taken at the sites alone.
/// @param truth The coefficient at any points. Zero stands for one that comes from elsewhere
std::optional<Misreading>
check_material(const project::Expression& formula, const fem::Simplices& cells,
               field::Location location, const Vector& coefficient,
               const std::function<Vector(const fem::PieceSamples&)>& truth) {
  const std::vector<fem::Piece> pieces = fem::subdivide(formula, cells);
  if (pieces.empty())
    return std::nullopt;
  const auto held_at = [&](Index cell, const Point& reference) {
    if (location == field::Location::cells)
      return coefficient[cell];
    return mesh::barycentric(reference, cells.dimension())
        .row(0)
        .dot(coefficient(cells.vertices.row(cell)));
  };
  // The integrals of p and of 1 / p. A thin layer conducts along itself by the first, and resists
  // across itself by the second.
  std::array both{Mismatch(cells), Mismatch(cells)};
  for (Index cell = 0; cell < cells.size(); ++cell) {
    const double held = held_at(cell, Point::Constant(1.0 / (cells.dimension() + 1)));
    both[0].held += cells.measures[cell] * held;
    both[1].held += cells.measures[cell] / held;
  }
  fem::sample_pieces(pieces, cells, Mismatch::rule_degree, [&](const fem::PieceSamples& samples) {
    const Vector values = truth(samples);
    for (const Index point : nonzero_entries(values.cwiseMax(0))) {
      const Index cell = samples.simplex(point);
      const double held = held_at(cell, samples.reference.row(point));
      both[0].excess[cell] += samples.weights[point] * (values[point] - held);
      both[1].excess[cell] += samples.weights[point] * (1 / values[point] - 1 / held);
    }
  });
  for (const Mismatch& mismatch : both) {
    if (mismatch.is_large())
      return Misreading{fmt::format("The mesh misses or distorts the material of {} near {}, where "
                                    "it changes within a cell. Let the mesh follow the change, or "
                                    "refine it there.",
                                    formula.key(), mismatch.place()),
                        std::max(both[0].share(), both[1].share())};
  }
  return std::nullopt;
}

std::vector<Misreading> check_field(const project::PiecewiseField& settings, const mesh::Mesh& mesh,
                                    const fem::Simplices& cells, const field::Field& field) {
  std::vector<RegionCheck::Place> places;
  for (const project::Region& region : settings.regions) {
    if (const auto* group = std::get_if<std::string>(&region.cells))
      places.emplace_back(mesh.regions.at(mesh::region_spelling(mesh, *group)));
    else
      places.emplace_back(std::get<project::Expression>(region.cells));
  }
  const RegionCheck check(cells, std::move(places), field.owners());
  std::vector<Misreading> found;
  for (int i = 0; const project::Region& region : settings.regions)
    add_if_any(found, check(i++, fmt::format("the region '{}'", region.name)));
  if (found.empty())
    add_if_any(found, check(-1, "the background between the regions"));
  if (constexpr std::size_t most_notes = 4; found.size() > most_notes) {
    std::ranges::stable_sort(found, std::greater(), &Misreading::error);
    found[most_notes - 1].note =
        fmt::format("The mesh distorts {} more regions.", found.size() - most_notes + 1);
    found.resize(most_notes);
  }

  const auto background = [&](const fem::PieceSamples& samples) {
    Vector values = samples.values(settings.background);
    for (Index point = 0; point < values.size(); ++point)
      values[point] *= field.owners()[samples.simplex(point)] < 0 ? 1 : 0;
    return values;
  };
  add_if_any(found, check_material(settings.background, cells, field.location(), field.centre(),
                                   background));
  return found;
}

std::vector<Misreading> check_field(const project::GaussianField& settings, const mesh::Mesh& mesh,
                                    const fem::Simplices& cells, const field::Field& field) {
  fem::Simplices with_mean = cells;
  with_mean.names = {"m"};
  with_mean.variables = values_or_zero(settings.mean, mesh::cell_centres(mesh));
  const auto centre = [&](const fem::PieceSamples& samples) {
    return values_or_zero(settings.coefficient, samples.places, with_mean.names,
                          samples.values(settings.mean));
  };
  std::vector<Misreading> found;
  add_if_any(found, check_material(settings.mean, cells, field.location(), field.centre(), centre));
  add_if_any(found, check_material(settings.coefficient, with_mean, field.location(),
                                   field.centre(), centre));
  return found;
}

} // namespace

std::vector<Misreading> find_misread_places(const project::Project& project, const mesh::Mesh& mesh,
                                            const field::Field& field) {
  const fem::Simplices cells(mesh);
  return std::visit([&](const auto& settings) { return check_field(settings, mesh, cells, field); },
                    project.field);
}

std::vector<Misreading> find_misread_materials(const project::Project& project,
                                               const Problem& problem) {
  if (project.materials.empty())
    return {};
  const mesh::Mesh& mesh = problem.part();
  const Materials& materials = *problem.materials();
  const fem::Simplices cells(mesh);
  std::vector<RegionCheck::Place> places;
  for (const project::Material& material : project.materials) {
    if (const auto* where = std::get_if<project::Expression>(&material.cells))
      places.emplace_back(*where);
    else if (const auto* group = std::get_if<std::string>(&material.cells))
      places.emplace_back(mesh.regions.at(mesh::region_spelling(mesh, *group)));
    else
      places.emplace_back(nonzero_entries(Vector::Ones(mesh.cell_count())));
  }
  const RegionCheck check(cells, std::move(places), materials.owners());
  std::vector<Misreading> found;
  for (int i = 0; i < std::ssize(project.materials); ++i) {
    add_if_any(found, check(i, fmt::format("the material '{}'", project.materials[i].name)));
    const fem::Simplices own(mesh, materials.cells_of(i));
    const project::Stiffness& stiffness = materials.stiffnesses()[i];
    std::vector formulas = stiffness.arguments;
    formulas.insert(formulas.begin(), stiffness.modulus);
    for (const project::Expression& parametric : formulas) {
      const project::Expression formula = parametric.at();
      if (own.size() == 0 || !formula.depends_on_position())
        continue;
      const Vector held = formula(mesh::cell_centres(mesh)(materials.cells_of(i), Eigen::all));
      if (held.minCoeff() > 0)
        add_if_any(found, check_material(formula, own, field::Location::cells, held,
                                         [&](const fem::PieceSamples& samples) {
                                           return samples.values(formula);
                                         }));
    }
  }
  return found;
}

std::vector<std::string> find_misread_quantities(const project::Project& project,
                                                 const mesh::Mesh& mesh) {
  std::vector<std::string> notes;
  for (const project::Quantity& quantity : project.quantities) {
    const auto* test = std::get_if<project::Expression>(&quantity.cells);
    if (test == nullptr)
      continue;
    std::vector<std::int32_t> owners(mesh.cell_count(), -1);
    for (const std::int32_t cell : nonzero_entries((*test)(mesh::cell_centres(mesh))))
      owners[cell] = 0;
    const fem::Simplices cells(mesh);
    const RegionCheck check(cells, {*test}, std::move(owners));
    if (const auto misreading =
            check(0, fmt::format("the region of the quantity '{}'", quantity.name)))
      notes.push_back(misreading->note);
  }
  return notes;
}

std::optional<Misreading> find_misread_coefficient(const project::Expression& formula,
                                                   const mesh::Mesh& mesh,
                                                   const field::Field& field) {
  return check_material(formula, fem::Simplices(mesh), field.location(), formula(field.sites()),
                        [&](const fem::PieceSamples& samples) { return samples.values(formula); });
}

} // namespace rbno::physics
