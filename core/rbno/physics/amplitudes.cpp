#include "rbno/physics/amplitudes.hpp"

#include <algorithm>
#include <numeric>

namespace rbno::physics {

Amplitudes::Amplitudes(const std::vector<Load>& loads, mesh::Mesh mesh,
                       const Conditions& conditions, const project::Parameters& parameters)
    : _mesh(std::move(mesh)), _parameters(std::ssize(parameters)) {
  for (Load load : loads) {
    project::Expression amplitude(1.0);
    project::Expression shape(1.0, load.formula.key());
    for (const project::Expression& factor : load.formula.factors()) {
      project::Expression& part =
          factor.is_uniform() && !factor.parameters().empty() ? amplitude : shape;
      part = part * factor;
    }
    if (shape.parameters().empty()) {
      auto same = std::ranges::find_if(_groups, [&](const Group& group) {
        return !group.shapes && group.amplitude.text() == amplitude.text();
      });
      const Index place = same != _groups.end() ? same->first : size();
      if (same == _groups.end()) {
        _groups.push_back({amplitude, std::nullopt, place});
        _cases.emplace_back();
      }
      load.formula = shape;
      _cases[place].push_back(load);
      continue;
    }
    const LoadShapes shapes(shape,
                            load.boundary < 0
                                ? fem::Simplices(_mesh, load.cells)
                                : fem::Simplices(_mesh, facets_of(load, conditions), true),
                            parameters);
    _groups.push_back({amplitude, shapes, size()});
    for (const project::Expression& own : shapes.shapes()) {
      load.formula = own;
      _cases.push_back({load});
    }
  }
  // Meets a formula without a value now, rather than at some sample in the middle of a run.
  std::vector<Index> all(parameters.size());
  std::iota(all.begin(), all.end(), 0);
  std::ignore = (*this)(Matrix(project::spread_over(parameters, all, 256).transpose()));
}

Matrix Amplitudes::operator()(const MatrixView& samples) const {
  const auto parameters = samples.bottomRows(_parameters);
  Matrix all(size(), samples.cols());
  for (const Group& group : _groups) {
    Matrix own = Matrix::Ones(1, samples.cols());
    if (group.shapes)
      own = group.shapes->coefficients(parameters);
    project::Evaluator amplitude(group.amplitude);
    for (Index i = 0; i < samples.cols(); ++i) {
      amplitude.set_parameters(parameters.col(i));
      own.col(i) *= amplitude();
    }
    all.middleRows(group.first, own.rows()) = own;
  }
  return all;
}

Amplitudes::Misfit Amplitudes::worst(const std::function<double(const LoadShapes&)>& share) const {
  Misfit found;
  for (const Group& group : _groups) {
    if (!group.shapes)
      continue;
    if (const double own = share(*group.shapes); own > found.share)
      found = {own, group.shapes->formula().key()};
  }
  return found;
}

Amplitudes::Misfit Amplitudes::misfit(const Vector& sample) const {
  return worst([&](const LoadShapes& shapes) { return shapes.misfit(sample.tail(_parameters)); });
}

Amplitudes::Misfit Amplitudes::usual_misfit() const {
  return worst(&LoadShapes::usual_misfit);
}

} // namespace rbno::physics
