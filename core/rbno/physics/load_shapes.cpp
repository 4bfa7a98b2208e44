#include "rbno/physics/load_shapes.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/fem/subdivision.hpp"
#include "rbno/project/enclosure.hpp"

#include <Eigen/LU>

#include <algorithm>

namespace rbno::physics {
namespace {

constexpr double exact_misfit = 1e-10;
constexpr Index most_probes = 8192;

/// The first that is nearly the largest. Round-off must not decide between equals, because stored
/// solutions rely on the choice.
Index first_large(const Vector& sizes) {
  const double least = 0.7 * sizes.maxCoeff();
  return std::find_if(sizes.begin(), sizes.end(), [&](double size) { return size >= least; }) -
         sizes.begin();
}

} // namespace

void LoadShapes::Probes::append(const Probes& other) {
  const Index count = other.points.rows();
  if (count == 0)
    return;
  points.conservativeResize(points.rows() + count, 3);
  variables.conservativeResize(points.rows(), other.variables.cols());
  points.bottomRows(count) = other.points;
  variables.bottomRows(count) = other.variables;
}

Vector LoadShapes::Probes::values(const project::Expression& formula,
                                  const std::vector<std::string>& names) const {
  return project::values_or_zero(formula, points, names, variables);
}

LoadShapes::LoadShapes(project::Expression formula, fem::Simplices domain,
                       const project::Parameters& parameters)
    : _formula(std::move(formula)), _domain(std::move(domain)), _probes(even_probes()) {
  const auto spread = [&](Index count) {
    return project::spread_over(parameters, _formula.parameters(), count);
  };
  const Matrix few = spread(24);
  for (const Index row : {0, 1, 2, 23})
    _probes.append(fine_probes(few.row(row)));
  const bool seems_exact = choose(few);
  if (!seems_exact)
    choose(spread(400));

  // Other values, each with probes of its own, show a narrow shape that has moved between those.
  const Matrix others = spread(450).bottomRows(seems_exact ? 3 : 12);
  double most = 0;
  for (const auto& row : others.rowwise())
    most = std::max(most, misfit(row));
  _usual_misfit = most;
}

LoadShapes::Probes LoadShapes::even_probes() const {
  const Index size = _domain.size();
  Probes probes{Points(most_probes, 3), Matrix(most_probes, _domain.variables.cols())};
  Random random(0, Stream::checks, 0);
  for (Index i = 0; i < most_probes; ++i) {
    Eigen::Array4d shares = Eigen::Array4d::Zero();
    for (int corner = 0; corner <= _domain.dimension(); ++corner)
      shares[corner] = 0.05 + random.uniform();
    const Point reference = shares.tail<3>().transpose() / shares.sum();
    probes.points.row(i) = _domain.place(i * size / most_probes, reference);
    probes.variables.row(i) = _domain.variables.row(i * size / most_probes);
  }
  return probes;
}

LoadShapes::Probes LoadShapes::fine_probes(const Vector& parameters) const {
  Probes all;
  fem::sample_pieces(fem::subdivide(_formula.at(parameters), _domain), _domain, 1,
                     [&](const fem::PieceSamples& own) {
                       all.append({own.places, own.variables});
                     });
  const Index step = 1 + all.points.rows() / most_probes;
  const auto kept = Eigen::seqN(0, all.points.rows() / step, step);
  return {all.points(kept, Eigen::all), all.variables(kept, Eigen::all)};
}

bool LoadShapes::choose(const Matrix& candidates) {
  constexpr Index few_shapes = 12;
  constexpr Index most_shapes = 48;
  // Finer differences between moving shapes would only cancel each other.
  constexpr double close_misfit = 1e-5;
  Matrix values(candidates.rows(), _probes.points.rows());
  parallel_for(values.rows(), [&](Index i) {
    values.row(i) = _probes.values(_formula.at(candidates.row(i)), _domain.names);
  });
  const Vector sizes = values.cwiseAbs().rowwise().maxCoeff();
  // A candidate that is zero but for round-off has no shape.
  const Vector scales = sizes.cwiseMax(1e-4 * sizes.maxCoeff()).cwiseMax(1e-300);
  Matrix rest = scales.cwiseInverse().asDiagonal() * values;

  std::vector<Index> chosen;
  std::vector<Index> nodes;
  while (std::ssize(chosen) < most_shapes) {
    const Vector misses = rest.cwiseAbs().rowwise().maxCoeff();
    if (misses.maxCoeff() <= (candidates.rows() > 2 * few_shapes ? close_misfit : exact_misfit))
      break;
    const Index shape = chosen.emplace_back(first_large(misses));
    const Index node = nodes.emplace_back(first_large(rest.row(shape).cwiseAbs()));
    const Eigen::RowVectorXd unit = rest.row(shape) / rest(shape, node);
    rest -= Vector(rest.col(node)).lazyProduct(unit);
  }
  _shapes.clear();
  for (const Index i : chosen)
    _shapes.push_back(_formula.at(candidates.row(i)));
  _at_probes = values(chosen, Eigen::all).transpose();
  _nodes = {_probes.points(nodes, Eigen::all), _probes.variables(nodes, Eigen::all)};
  _from_nodes = chosen.empty() ? Matrix() : Matrix(Matrix(_at_probes(nodes, Eigen::all)).inverse());
  return std::ssize(chosen) <= few_shapes;
}

Matrix LoadShapes::coefficients(const MatrixView& parameters) const {
  project::Evaluator evaluate(_formula);
  const auto variables = static_cast<std::size_t>(_nodes.variables.cols());
  Matrix values(_nodes.points.rows(), parameters.cols());
  for (Index sample = 0; sample < values.cols(); ++sample) {
    evaluate.set_parameters(parameters.col(sample));
    for (Index node = 0; node < values.rows(); ++node)
      values(node, sample) =
          evaluate(_nodes.points.row(node),
                   {variables > 0 ? _nodes.variables.row(node).data() : nullptr, variables});
  }
  return _from_nodes.lazyProduct(values);
}

double LoadShapes::misfit(const Vector& parameters) const {
  const project::Expression own = _formula.at(parameters);
  const Vector weights = coefficients(Matrix(parameters));
  const Vector values = _probes.values(own, _domain.names);
  double size = values.cwiseAbs().maxCoeff();
  double miss = (values - _at_probes.lazyProduct(weights)).cwiseAbs().maxCoeff();
  const Probes fine = _usual_misfit > exact_misfit ? fine_probes(parameters) : Probes();
  if (fine.points.rows() > 0) {
    Vector rest = fine.values(own, _domain.names);
    size = std::max(size, rest.cwiseAbs().maxCoeff());
    for (Index i = 0; i < weights.size(); ++i)
      rest -= weights[i] * fine.values(_shapes[i], _domain.names);
    miss = std::max(miss, rest.cwiseAbs().maxCoeff());
  }
  return miss == 0 ? 0 : std::min(miss / size, 1.0);
}

} // namespace rbno::physics
