#include "rbno/reduce/table.hpp"

#include "rbno/physics/amplitudes.hpp"
#include "rbno/physics/integrate.hpp"
#include "rbno/reduce/device_checks.hpp"
#include "rbno/reduce/torch/entries.hpp"
#include "rbno/reduce/torch/table_points.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace rbno::reduce {
namespace {

/// With L L' the reduced matrix at the field's centre, the reduced solution is
/// origin + sqrt(unit) y L^-1. That makes the loss there unit |y|^2 plus terms of lower degree. The
/// load modes stay as they are, times sqrt(unit).
/// @param gram That of the whole loss at the field's centre
/// @return TableSource::change
Matrix choose_coordinates(const Matrix& gram, const std::optional<Vector>& origin,
                          ResidualTable& table) {
  const Index size = gram.rows() - 1;
  const Index free = size - table.loads();
  const double length = std::sqrt(table.unit);
  table.coordinates = length * Matrix::Identity(size + 1, size);
  if (free > 0) {
    const Eigen::LLT<Matrix> factor(gram.topLeftCorner(free, free));
    if (factor.info() != Eigen::Success)
      throw std::runtime_error("the reduced system is singular. Check the scales, or use a "
                               "smaller basis.");
    table.coordinates.topLeftCorner(free, free) =
        length * factor.matrixL().solve(Matrix::Identity(free, free));
    table.coordinates.row(size) =
        origin ? *origin : Vector(factor.solve(-gram.col(size).head(size)));
  }
  Matrix change(size + 1, size + 1);
  change << table.coordinates.transpose(), Eigen::RowVectorXd::Unit(size + 1, size);
  return change / length;
}

/// What the polynomials miss of the loads' data is no term of a Gram matrix. This approximates it
/// by a multiple of each mode's square, so that it is right on average.
/// @param gram That of the whole loss at the field's centre
Vector load_remainders(const TableSource& source, const Matrix& gram, const ResidualTable& table) {
  const Index loads = table.loads();
  const Matrix modes = matrix_of(source.integrals.front().functions()).rightCols(loads);
  const Matrix own = gram.block(source.size - loads, source.size - loads, loads, loads);
  const auto remainders_of = [&](const Matrix& weights) -> Vector {
    return (physics::integrate(source.loss, source.centre, Matrix(modes * weights.transpose())) -
            (weights * own).cwiseProduct(weights).rowwise().sum())
        .cwiseMax(0);
  };
  const Vector each = remainders_of(Matrix::Identity(loads, loads));
  Random draws(0, Stream::checks, 0);
  const Matrix usual = table.loads_of(source.field.draw_many(draws, 16));
  const double sum = (usual.cwiseAbs2() * each).sum();
  return sum > 0 ? Vector(each * (remainders_of(usual).sum() / sum)) : each;
}

/// @param origin None for the minimiser at the field's centre
/// @param unit None for the loss of the zero function, which grows with the loads as any does
/// @param table Has what concerns the loads, if there are parameters
ResidualTable tabulate(TableSource& source, const std::optional<Vector>& origin,
                       std::optional<double> unit, Random& random, Index pool,
                       ResidualTable table = {}) {
  Matrix fixed = Matrix::Zero(source.size + 1, source.size + 1);
  Matrix whole = fixed;
  for (const TensorBasis& integral : source.integrals) {
    fixed += source.gram(integral, integral.entities(), Terms::fixed);
    whole += source.gram(integral, integral.entities(), Terms::weighted);
  }
  whole += fixed;
  if (table.loads() > 0)
    fixed.diagonal().segment(source.size - table.loads(), table.loads()) +=
        load_remainders(source, whole, table);
  table.unit = unit.value_or(whole(source.size, source.size));
  source.change = choose_coordinates(whole, origin, table);
  if (!tabulate_regions(source, pool, table, fixed))
    tabulate_pool(source, pool, random, table, fixed);
  table.fixed = gram_root(source.change.transpose() * fixed * source.change).cast<float>();
  table.weighting = source.loss.form.weighting;
  table.materials = source.loss.materials;
  if (table.places.col(0).maxCoeff() < 0)
    table.places.resize(0, 0);
  return table;
}

ResidualTable tabulate_with_loads(const physics::Problem& problem, TableSource& source,
                                  const MatrixView& basis, Random& random, Index pool) {
  const Index loads = problem.amplitudes()->size();
  const Matrix modes = basis.rightCols(loads);
  ResidualTable table{
      .to_loads = Matrix(modes.bottomRows(loads)).inverse().transpose(),
      .stressing_loads =
          (physics::integrate(problem.energy(), source.centre, modes).array() > 0.5).count(),
      .amplitudes = problem.amplitudes()};
  Random draws(0, Stream::checks, 0);
  const double usual_energy =
      table.loads_of(source.field.draw_many(draws, 64)).rowwise().squaredNorm().mean();
  return tabulate(source, Vector::Zero(basis.cols()), usual_energy > 0 ? usual_energy : 1, random,
                  pool, std::move(table));
}

} // namespace

TableSource::TableSource(const physics::Integrand& whole, const field::Field& its_field,
                         const MatrixView& basis, at::Device device, const Progress& progress)
    : loss(whole), field(its_field), centre(field.centre()),
      coefficient(view_of(centre).to(device)), size(basis.cols()),
      task(progress, "residual table", 4 * loss.entities()), channels{{Matrix()}} {
  for (const physics::Integrand* integral : loss.integrals())
    integrals.emplace_back(*integral, basis, device);
  for (Index i = 0; loss.materials && i < std::ssize(loss.materials->stiffnesses()); ++i) {
    varies.push_back(
        physics::StiffnessEvaluator(loss.materials->stiffnesses()[i]).depends_on_sample());
    channels.push_back(find_channels(*loss.materials, i).spaces);
  }
}

Matrix TableSource::gram(const TensorBasis& integral, std::span<const Index> entities, Terms terms,
                         const Matrix& channel) {
  return to_matrix(integral.gram(coefficient, entities, terms, task, channel));
}

std::int32_t TableSource::varying_stiffness(const TensorBasis& integral, Index entity) const {
  std::int32_t stiffness = -1;
  if (const auto& facets = integral.integral().facets)
    stiffness = facets->stiffness;
  else if (loss.materials && !loss.materials->owners().empty())
    stiffness = loss.materials->owners()[entity];
  return stiffness >= 0 && varies[stiffness] ? stiffness : -1;
}

Matrix gram_root(const Matrix& gram) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(gram);
  return solver.eigenvalues().cwiseMax(0).cwiseSqrt().asDiagonal() *
         solver.eigenvectors().transpose();
}

void allocate_points(ResidualTable& table, Index points, Index terms, Index corners) {
  table.flux.setZero(terms * points, table.size() + 1);
  table.potential.setZero(terms * points, table.size() + 1);
  table.owners.setConstant(points, corners, -1);
  table.shares = Matrix::Identity(1, corners).replicate(points, 1);
  table.places = make_place(-1, Point::Zero()).replicate(points, 1);
}

ResidualTable make_table_on_device(const physics::Problem& problem, const field::Field& field,
                                   const MatrixView& basis, const Vector& origin, Random& random,
                                   Index pool, const Progress& progress, const Device& device) {
  const at::Device where = to_torch(device_for(problem.loss(), device));
  if (!problem.is_balanced() || problem.amplitudes()) {
    TableSource source(problem.loss(), field, basis, where, progress);
    return problem.amplitudes() ? tabulate_with_loads(problem, source, basis, random, pool)
                                : tabulate(source, origin, std::nullopt, random, pool);
  }
  // The heavy terms of the lifts alone are so large that their squares would cancel every digit.
  const Vector start = basis * origin;
  const physics::Integrand loss = physics::shifted(problem.loss(), start);
  TableSource source(loss, field, basis, where, progress);
  ResidualTable table =
      tabulate(source, std::nullopt, problem.squared_sizes(field.centre(), start)[0], random, pool);
  table.coordinates.row(table.size()) += origin.transpose();
  return table;
}

} // namespace rbno::reduce
