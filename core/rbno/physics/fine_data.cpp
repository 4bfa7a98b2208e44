#include "rbno/physics/fine_data.hpp"

namespace rbno::physics {

FineSources find_fine_sources(const mesh::Mesh& part, const std::vector<Load>& loads, int order) {
  FineSources sources;
  for (const Load& load : loads) {
    if (load.boundary < 0)
      sources.push_back(
          {load, fem::find_profiles(load.formula, fem::Simplices(part, load.cells), order + 1)});
  }
  return sources;
}

FineConditions find_fine_conditions(const DataReader& reader, const Conditions& conditions) {
  FineConditions found;
  for (Index number = 0; const project::Boundary& boundary : conditions.boundaries()) {
    for (int component = 0; component < std::ssize(boundary.value); ++component) {
      std::vector<Index> facets =
          facets_of({.boundary = number, .component = component}, conditions);
      if (facets.empty())
        continue;
      FineCondition own{boundary.type, component, boundary.value[component].value(),
                        std::move(facets)};
      own.profiles =
          fem::find_profiles(own.value, own.simplices(reader.part), reader.space.order() + 1);
      found.push_back(std::move(own));
    }
    ++number;
  }
  return found;
}

double concentration_factor(const fem::ProjectedFormula& profile, bool is_load) {
  // The energy of a ball goes with the square of its radius, or on a boundary with its radius.
  const int power = is_load ? 1 : 2;
  return profile.dimension == power
             ? profile.spread * (1 - std::log(profile.spread))
             : std::pow(profile.spread, static_cast<double>(power) / profile.dimension);
}

} // namespace rbno::physics
