#include "rbno/reduce/torch/table_points.hpp"

#include <algorithm>

namespace rbno::reduce {
namespace {

/// From the terms of entities to their weighted ones, of shape (entities, rows, points, columns).
at::Tensor by_point(const physics::Integrand& integral, const at::Tensor& terms) {
  return terms.view({terms.size(0), -1, integral.rule.size(), terms.size(2)})
      .slice(1, 0, integral.form.weighted);
}

class PoolMaker {
public:
  PoolMaker(TableSource& source, ResidualTable& table)
      : _source(source), _mesh(source.loss.space->mesh()), _table(table) {}

  void make(Index pool, Random& random, Matrix& fixed) {
    for (const TensorBasis& integral : _source.integrals) {
      if (integral.integral().facets && _source.varying_stiffness(integral, 0) < 0)
        fixed += _source.gram(integral, integral.entities(), Terms::weighted);
      else
        _varying.push_back(&integral);
    }
    const Vector probabilities = point_probabilities(random);
    const PointSample sample = sample_points(probabilities, pool, random);
    // A point that was drawn already carries its weight, so all drawn points are equally likely.
    _table.probabilities = probabilities(sample.points).cwiseProduct(sample.weights);
    allocate_points(_table, sample.weights.size(), _source.loss.form.weighted,
                    _source.field.location() == field::Location::cells ? 1 : _mesh.dimension + 1);
    for (Index offset = 0; const TensorBasis* integral : _varying) {
      store_points(*integral, sample, offset);
      offset += integral->integral().entities() * integral->integral().rule.size();
    }
    split_channels();
    _source.task.advance(_mesh.cell_count());
  }

private:
  /// The probability of each point of each entity: half by its quadrature weight in the cells, and
  /// half by its leverage score. That is the sum of the squares of its terms over the whitened
  /// basis, which a few random directions estimate well enough.
  Vector point_probabilities(Random& random) {
    constexpr Index directions = 32;
    const Index size = _source.size;
    const TensorBasis& cells = _source.integrals.front();
    const Matrix mixtures =
        _source.change.topLeftCorner(size, size) * random.normal(size, directions);
    const at::Tensor probes = cells.expand(view_of(mixtures).to(cells.device()).t());
    Vector leverages;
    for (const TensorBasis* integral : _varying) {
      const std::vector<Index> entities = integral->entities();
      const Index points = integral->integral().rule.size();
      const Index offset = leverages.size();
      leverages.conservativeResize(offset + std::ssize(entities) * points);
      const auto add_entities = [&](Index first, Index count) {
        const MeshLoss::CellValues values = integral->loss().terms(
            std::span(entities).subspan(first, count), _source.coefficient, probes);
        const at::Tensor terms =
            by_point(integral->integral(), values.flux + values.potential).slice(3, 0, directions);
        leverages.segment(offset + first * points, count * points) =
            to_matrix(terms.square().sum({1, 3}).view({-1, 1}));
      };
      for_blocks(cells.device(), std::ssize(entities), integral->cells_per_batch(directions),
                 add_entities);
    }
    _source.task.advance(_mesh.cell_count());

    const fem::Quadrature& rule = _source.loss.rule;
    Vector weights(leverages.size());
    for (Index cell = 0; cell < _mesh.cell_count(); ++cell)
      weights.segment(cell * rule.size(), rule.size()) =
          mesh::cell_measure(_mesh, cell) * rule.weights;
    // A point of a facet counts as an average one of a cell.
    const Index inner = _mesh.cell_count() * rule.size();
    weights.tail(weights.size() - inner).setConstant(weights.head(inner).mean());
    const Vector mixture =
        weights / weights.sum() +
        leverages / std::max(leverages.sum(), std::numeric_limits<double>::min());
    return mixture / mixture.sum();
  }

  /// Sets how rho at an entry of the pool follows from the field's values.
  void set_shares(Index entry, Index cell, Index point) {
    const bool on_cells = _source.field.location() == field::Location::cells;
    const Matrix corners =
        on_cells ? Matrix::Ones(1, 1)
                 : mesh::barycentric(_source.loss.rule.points.row(point), _mesh.dimension);
    double centre = 0;
    for (Index corner = 0; corner < corners.size(); ++corner) {
      const Index site = on_cells ? cell : _mesh.cells(cell, corner);
      const std::int32_t owner = _source.field.owners()[site];
      _table.owners(entry, corner) = owner;
      _table.shares(entry, corner) = corners(corner) * (owner < 0 ? _source.centre(site, 0) : 1);
      centre += corners(corner) * _source.centre(site, 0);
    }
    _table.shares.row(entry) /= centre;
  }

  /// Stores those of the sample's points that belong to one integral.
  /// @param offset The number of its first point
  void store_points(const TensorBasis& basis, const PointSample& sample, Index offset) {
    const physics::Integrand& integral = basis.integral();
    const Index points = integral.rule.size();
    const auto place_of = [&](Index point) {
      return std::ranges::lower_bound(sample.points, point) - sample.points.begin();
    };
    const Index begin = place_of(offset);
    const Index end = place_of(offset + integral.entities() * points);
    const at::Device device = basis.device();
    const at::Tensor change = view_of(_source.change).to(device);
    const at::Tensor factors = to_tensor(sample.weights.cwiseSqrt()).to(device).unsqueeze(2);
    const auto store_block = [&](Index start, Index size) {
      const Index first = begin + start;
      std::vector<Index> entities(size);
      std::vector<Index> entries(size);
      physics::CellTerms geometry(integral);
      for (Index i = 0; i < size; ++i) {
        const auto [entity, point] = std::div(sample.points[first + i] - offset, points);
        entities[i] = entity;
        entries[i] = i * points + point;
        if (!integral.facets)
          set_shares(first + i, entity, point);
        if (const std::int32_t stiffness = _source.varying_stiffness(basis, entity);
            stiffness >= 0) {
          geometry.tabulate(entity);
          _table.places.row(first + i) = make_place(stiffness, geometry.places().row(point));
        }
      }
      const auto store = [&](const at::Tensor& terms, const FloatMatrix& part) {
        const at::Tensor chosen = by_point(integral, terms)
                                      .transpose(1, 2)
                                      .flatten(0, 1)
                                      .index_select(0, to_indices(entries, device));
        view_of(part)
            .view({-1, _table.points(), _source.size + 1})
            .narrow(0, 0, integral.form.weighted)
            .narrow(1, first, size)
            .copy_((factors.narrow(0, first, size) * chosen.matmul(change)).transpose(0, 1));
      };
      const MeshLoss::CellValues values =
          basis.loss().terms(entities, _source.coefficient, basis.functions());
      store(values.flux, _table.flux);
      store(values.potential, _table.potential);
    };
    for_blocks(device, end - begin, 4 * basis.cells_per_batch(_source.size), store_block);
  }

  /// Replaces each point by one for each channel of its stiffness.
  void split_channels() {
    if (std::ranges::all_of(_source.channels, [](const auto& all) { return all[0].size() == 0; }))
      return;
    std::vector<Index> origins;
    std::vector<const Matrix*> channels;
    for (Index point = 0; point < _table.points(); ++point) {
      const auto& own = _source.channels_of(static_cast<std::int32_t>(_table.places(point, 0)));
      for (const Matrix& channel : own) {
        origins.push_back(point);
        channels.push_back(&channel);
      }
    }
    const ResidualTable whole = _table;
    const Index terms = _source.loss.form.weighted;
    allocate_points(_table, std::ssize(origins), terms, whole.owners.cols());
    _table.owners = whole.owners(origins, Eigen::all);
    _table.shares = whole.shares(origins, Eigen::all);
    _table.probabilities = whole.probabilities(origins) / whole.probabilities(origins).sum();
    for (Index point = 0; point < _table.points(); ++point) {
      const Matrix& channel = *channels[point];
      const auto place = whole.places.row(origins[point]);
      _table.places.row(point) =
          make_place(static_cast<Index>(place[0]), place.segment(1, 3), channel);
      FloatMatrix projection = FloatMatrix::Identity(terms, terms);
      if (channel.size() > 0)
        projection = channel.lazyProduct(channel.transpose()).cast<float>();
      for (FloatMatrix ResidualTable::*part : {&ResidualTable::flux, &ResidualTable::potential})
        (_table.*part)(Eigen::seqN(point, terms, _table.points()), Eigen::all) =
            projection.lazyProduct(FloatMatrix(
                (whole.*part)(Eigen::seqN(origins[point], terms, whole.points()), Eigen::all)));
    }
  }

  TableSource& _source;
  const mesh::Mesh& _mesh;
  ResidualTable& _table;
  std::vector<const TensorBasis*> _varying;
};

} // namespace

void tabulate_pool(TableSource& source, Index pool, Random& random, ResidualTable& table,
                   Matrix& fixed) {
  PoolMaker(source, table).make(pool, random, fixed);
}

} // namespace rbno::reduce
