#include "rbno/reduce/table.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/reduce/gram.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include <numeric>

namespace rbno::reduce {
namespace {

/// F with F'F = gram.
Matrix square_root(const Matrix& gram) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(gram);
  return solver.eigenvalues().cwiseMax(0).cwiseSqrt().asDiagonal() *
         solver.eigenvectors().transpose();
}

class TableMaker {
public:
  TableMaker(const physics::Problem& problem, const field::Field& field, const MatrixView& basis,
             const Progress& progress)
      : _loss(problem.loss()), _mesh(problem.space().mesh()), _field(field), _basis(basis),
        _centre(field.centre()), _size(basis.cols()),
        _task(progress, "residual table", 4 * _mesh.cell_count()) {}

  ResidualTable make(const Vector& origin, Random& random, Index pool) {
    std::vector<Index> cells(_mesh.cell_count());
    std::iota(cells.begin(), cells.end(), 0);
    Matrix fixed = gram(cells, Terms::fixed);
    choose_coordinates(fixed + gram(cells, Terms::weighted), origin);

    // A region takes 2 (r + 1) rows, and a point of the pool at least 2.
    if (_field.location() == field::Location::cells && _field.value_count() * (_size + 1) <= pool)
      tabulate_regions(fixed);
    else
      tabulate_pool(random, pool);
    _table.fixed = square_root(_change.transpose() * fixed * _change).cast<float>();
    _table.weighting = _loss.form.weighting;
    return std::move(_table);
  }

private:
  Matrix gram(std::span<const Index> cells, Terms terms) {
    return gram_matrix(_loss, _centre, _basis, cells, terms, _task);
  }

  /// @param gram Of the whole loss at the field's centre
  void choose_coordinates(const Matrix& gram, const Vector& origin) {
    const Eigen::LLT<Matrix> factor(gram.topLeftCorner(_size, _size));
    if (factor.info() != Eigen::Success)
      throw std::runtime_error("the reduced system is singular. Check the scales, or use a "
                               "smaller basis.");
    // The loss of the zero function grows with the loads as every other loss does.
    _table.unit = gram(_size, _size);
    const double length = std::sqrt(_table.unit);
    _table.coordinates.resize(_size + 1, _size);
    _table.coordinates << length * factor.matrixL().solve(Matrix::Identity(_size, _size)),
        origin.transpose();
    _change.resize(_size + 1, _size + 1);
    _change << _table.coordinates.transpose(), Eigen::RowVectorXd::Unit(_size + 1, _size);
    _change /= length;
  }

  void allocate(Index points, Index terms, Index corners) {
    _table.flux.resize(terms * points, _size + 1);
    _table.potential.resize(terms * points, _size + 1);
    _table.owners.resize(points, corners);
    _table.shares.resize(points, corners);
  }

  void set_terms(Index point, const Matrix& flux, const Matrix& potential) {
    const auto rows = Eigen::seqN(point, flux.rows(), _table.points());
    _table.flux(rows, Eigen::all) = flux.cast<float>();
    _table.potential(rows, Eigen::all) = potential.cast<float>();
  }

  /// The background does not vary, so its terms join the fixed ones.
  void tabulate_regions(Matrix& fixed) {
    const Index regions = _field.value_count();
    std::vector<std::vector<Index>> cells(regions + 1);
    for (Index cell = 0; cell < _mesh.cell_count(); ++cell)
      cells[_field.owners()[cell] + 1].push_back(cell);
    fixed += gram(cells[0], Terms::weighted);

    // Changing coordinates first puts the loads' columns on the scale of the others.
    Matrix change = Matrix::Zero(2 * (_size + 1), 2 * (_size + 1));
    change.topLeftCorner(_size + 1, _size + 1) = _change;
    change.bottomRightCorner(_size + 1, _size + 1) = _change;
    allocate(regions, 2 * (_size + 1), 1);
    for (std::int32_t region = 0; region < regions; ++region) {
      const Matrix root =
          square_root(change.transpose() * gram(cells[region + 1], Terms::split) * change);
      set_terms(region, root.leftCols(_size + 1), root.rightCols(_size + 1));
      _table.owners(region, 0) = region;
      _table.shares(region, 0) = 1 / _centre(cells[region + 1].front(), 0);
    }
    _task.advance(_mesh.cell_count());
  }

  /// For each point of each cell: half by its weight, and half by its leverage, which a few
  /// random directions of the whitened basis estimate well enough.
  Vector point_probabilities(Random& random) {
    constexpr Index directions = 32;
    const Matrix sketch =
        _basis * (_change.topLeftCorner(_size, _size) * random.normal(_size, directions));
    const Index points = _loss.rule.size();
    Vector weights(_mesh.cell_count() * points);
    Vector leverages(weights.size());
    physics::CellTerms terms(_loss);
    for (Index cell = 0; cell < _mesh.cell_count(); ++cell) {
      terms.tabulate(cell);
      terms.evaluate(sketch);
      terms.weigh(_centre);
      const Vector squares =
          (terms.flux + terms.potential).topRows(terms.weighted_terms()).rowwise().squaredNorm();
      leverages.segment(cell * points, points) =
          squares.reshaped(points, _loss.form.weighted).rowwise().sum();
      weights.segment(cell * points, points) = mesh::cell_measure(_mesh, cell) * _loss.rule.weights;
    }
    _task.advance(_mesh.cell_count());
    const Vector mixture =
        weights / weights.sum() +
        leverages / std::max(leverages.sum(), std::numeric_limits<double>::min());
    return mixture / mixture.sum();
  }

  void set_shares(Index entry, Index cell, Index point) {
    const bool on_cells = _field.location() == field::Location::cells;
    const Matrix corners = on_cells
                               ? Matrix::Ones(1, 1)
                               : mesh::barycentric(_loss.rule.points.row(point), _mesh.dimension);
    double centre = 0;
    for (Index corner = 0; corner < corners.size(); ++corner) {
      const Index site = on_cells ? cell : _mesh.cells(cell, corner);
      const std::int32_t owner = _field.owners()[site];
      _table.owners(entry, corner) = owner;
      _table.shares(entry, corner) = corners(corner) * (owner < 0 ? _centre(site, 0) : 1);
      centre += corners(corner) * _centre(site, 0);
    }
    _table.shares.row(entry) /= centre;
  }

  void tabulate_pool(Random& random, Index pool) {
    const Vector probabilities = point_probabilities(random);
    const PointSample sample = sample_points(probabilities, pool, random);
    const Index count = sample.weights.size();
    _table.probabilities = probabilities(sample.points).cwiseProduct(sample.weights);

    const Index terms_per_point = _loss.form.weighted;
    const Index points = _loss.rule.size();
    allocate(count, terms_per_point,
             _field.location() == field::Location::cells ? 1 : _mesh.dimension + 1);
    parallel_blocks(count, 256, [&](Index first, Index size) {
      physics::CellTerms terms(_loss);
      Matrix flux(size * terms_per_point, _size + 1);
      Matrix potential(size * terms_per_point, _size + 1);
      const auto rows_of = [&](Index i) {
        return Eigen::seqN(i * terms_per_point, terms_per_point);
      };
      for (Index i = 0; i < size; ++i) {
        const auto [cell, point] = std::div(sample.points[first + i], points);
        load_basis(terms, cell, _centre, _basis);
        const auto rows = Eigen::seqN(point, terms_per_point, points);
        const double factor = std::sqrt(sample.weights[first + i]);
        flux(rows_of(i), Eigen::all) = factor * terms.flux(rows, Eigen::all);
        potential(rows_of(i), Eigen::all) = factor * terms.potential(rows, Eigen::all);
        set_shares(first + i, cell, point);
      }
      flux *= _change;
      potential *= _change;
      for (Index i = 0; i < size; ++i)
        set_terms(first + i, flux(rows_of(i), Eigen::all), potential(rows_of(i), Eigen::all));
    });
    _task.advance(_mesh.cell_count());
  }

  const physics::Integrand& _loss;
  const mesh::Mesh& _mesh;
  const field::Field& _field;
  const MatrixView& _basis;
  Matrix _centre;
  Index _size;
  Task _task;
  ResidualTable _table;
  Matrix _change; ///< Takes a term from acting on [coefficients, 1] to acting on h
};

} // namespace

FloatMatrix ResidualTable::log_ratios(const Matrix& values) const {
  FloatMatrix ratios(values.rows(), points());
  for (Index sample = 0; sample < values.rows(); ++sample) {
    for (Index point = 0; point < points(); ++point) {
      double ratio = 0;
      for (Index corner = 0; corner < owners.cols(); ++corner) {
        const std::int32_t owner = owners(point, corner);
        ratio += shares(point, corner) * (owner < 0 ? 1 : values(sample, owner));
      }
      ratios(sample, point) = static_cast<float>(ratio);
    }
  }
  return ratios.array().log();
}

PointSample ResidualTable::sample(Index count, Random& random) const {
  if (probabilities.size() == 0)
    return sample_points(Vector::Ones(points()) / points(), points(), random);
  return sample_points(probabilities, count, random);
}

ResidualTable make_table(const physics::Problem& problem, const field::Field& field,
                         const MatrixView& basis, const Vector& origin, Random& random, Index pool,
                         const Progress& progress) {
  return TableMaker(problem, field, basis, progress).make(origin, random, pool);
}

} // namespace rbno::reduce
