#include "rbno/physics/sampler.hpp"

#include "rbno/base/parallel.hpp"
#include "rbno/base/small_product.hpp"
#include "rbno/physics/fine_data.hpp"
#include "rbno/physics/nodes.hpp"
#include "rbno/physics/transverse_stress.hpp"

namespace rbno::physics {

Matrix AffineMap::operator()(const MatrixView& solutions) const {
  return ((slopes * solutions).colwise() + offsets).transpose();
}

Matrix AffineMap::in_basis(const MatrixView& basis) const {
  Matrix map(basis.cols() + 1, offsets.size());
  parallel_blocks(offsets.size(), 64, [&](Index first, Index count) {
    map.middleCols(first, count) << Matrix(slopes.middleRows(first, count) * basis).transpose(),
        offsets.segment(first, count).transpose();
  });
  return map;
}

Sampler::Sampler(const Problem& problem, const Matrix& rows, const std::vector<Points>& patterns,
                 std::vector<Site> sites)
    : _space(problem.loss().space), _sites(std::move(sites)), _lifts(problem.lifts().columns),
      _patterns(patterns) {
  const fem::JetLayout jet = _space->layout();
  const Matrix readings = reading_rows(problem);
  _rows = rows.leftCols(readings.rows()) * readings;
  if (rows.cols() > readings.rows() && !rows.rightCols(1).isZero(0)) {
    _transverse = std::make_shared<TransverseStress>(problem);
    _transverse_shares = rows.rightCols(1);
    _rows.conservativeResize(rows.rows() + 1, Eigen::NoChange);
    _rows.row(rows.rows()) = readings.row(jet.components) + readings.row(readings.rows() - 1);
  }
  for (const Points& pattern : patterns)
    _tables.push_back(_space->reference_table(pattern));

  const Scales& scales = problem.scales();
  _offsets = to_offsets(scales.length, [&](const Points& positions) {
    return flux_source_jets(problem.physics(), scales, positions);
  });
  parallel_blocks(_lifts ? 0 : _offsets.rows(), 512, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i)
      _offsets.row(i) +=
          lift_jets(*_space, problem.lifts(), _sites[i].cell, _tables[_sites[i].pattern])
              .lazyProduct(_rows.transpose())
              .eval()
              .reshaped()
              .transpose();
  });
  for (Index load = 0; _lifts && load < _lifts->cols(); ++load) {
    for (const FineSource& source : problem.load_cases()[load].sources) {
      const int entry = source.load.entries.front();
      if (entry >= jet.dimension) // Only f1 adds to a reading.
        continue;
      const Matrix own = to_offsets(scales.length, [&](const Points& positions) {
        Matrix jets = Matrix::Zero(positions.rows(), jet.size());
        jets.col(entry) = source.load.formula(positions) / scales.flux();
        return jets;
      });
      _load_offsets.try_emplace(load, Matrix::Zero(own.rows(), own.cols())).first->second += own;
    }
  }
}

Matrix Sampler::to_offsets(double length,
                           const std::function<Matrix(const Points&)>& jets_at) const {
  const mesh::Mesh& mesh = _space->mesh();
  Matrix offsets(std::ssize(_sites), _rows.rows() * points());
  parallel_blocks(offsets.rows(), 512, [&](Index first, Index count) {
    Points positions(count * points(), 3);
    for (Index i = 0; i < count; ++i) {
      const auto [cell, pattern] = _sites[first + i];
      // A source may jump along a facet: take each cell's own side of it.
      const Point centre = mesh.points(mesh.cells.row(cell), Eigen::all).colwise().mean();
      const Points own = mesh::CellMap(mesh, cell).push(_patterns[pattern]);
      positions.middleRows(i * points(), points()) = own - 1e-9 * (own.rowwise() - centre);
    }
    const Matrix values = jets_at(length * positions).lazyProduct(_rows.transpose());
    for (Index i = 0; i < count; ++i)
      offsets.row(first + i) = values.middleRows(i * points(), points()).reshaped();
  });
  return offsets;
}

std::pair<Index, Index> Sampler::dof_range() const {
  const IndexMatrix& dofs = _space->dofs().cells;
  const Index half = _rows.cols() / 2;
  const Index fluxes = _space->potential_column(0);
  const Index first = _rows.leftCols(half).isZero(0) ? fluxes : 0;
  const Index end = _rows.rightCols(half).isZero(0) ? fluxes : dofs.cols();
  std::pair<Index, Index> range(_space->size(), 0);
  for (const Site& site : _sites) {
    const auto own = dofs.row(site.cell).segment(first, end - first);
    range = {std::min<Index>(range.first, own.minCoeff()),
             std::max<Index>(range.second, own.maxCoeff() + 1)};
  }
  if (_lifts)
    range.second = _lifts->rows() + _lifts->cols();
  return range;
}

void Sampler::tabulate(Index site, Matrix& table) const {
  _space->tabulate(mesh::CellMap(_space->mesh(), _sites[site].cell), _tables[_sites[site].pattern],
                   _rows, table);
}

void Sampler::for_each(const MatrixView& functions, Kind kind, const Visit& visit,
                       const MatrixView& samples) const {
  const Index n = functions.cols();
  Matrix table;
  Matrix local;
  Matrix values;
  std::optional<TransverseStress> transverse;
  if (_transverse)
    transverse.emplace(*_transverse);
  for (Index site = 0; site < _offsets.rows(); ++site) {
    tabulate(site, table);
    const auto dofs = _space->dofs().cells.row(_sites[site].cell);
    local = functions(dofs, Eigen::all);
    for (Index i = 0; _lifts && i < dofs.size(); ++i) {
      for (SparseMatrix::InnerIterator lift(*_lifts, dofs[i]); lift; ++lift)
        local.row(i) += lift.value() * functions.row(_space->size() + lift.col());
    }
    values.resize(_offsets.cols(), n);
    multiply({table.rows(), n, table.cols(), table.data(), table.cols(), 1, local.data(), n,
              values.data(), n});
    if (kind == Kind::solutions)
      values.colwise() += _offsets.row(site).transpose();
    for (const auto& [load, offsets] : _load_offsets)
      values += offsets.row(site).transpose().lazyProduct(functions.row(_space->size() + load));
    if (transverse) {
      (*transverse)(_sites[site].cell, _patterns[_sites[site].pattern], samples,
                    values.bottomRows(points()));
      for (Index entry = 0; entry < entries(); ++entry)
        values.middleRows(entry * points(), points()) +=
            _transverse_shares[entry] * values.bottomRows(points());
      values.conservativeResize(entries() * points(), Eigen::NoChange);
    }
    visit(site, values);
  }
}

AffineMap Sampler::combine(const SparseMatrix& weights) const {
  assert(!needs_samples());
  const SparseMatrix by_point = weights.transpose();
  const Index results = weights.rows() * entries();
  AffineMap map{SparseMatrix(results, _space->size() + (_lifts ? _lifts->cols() : 0)),
                Vector::Zero(results)};
  Triplets slopes;
  Matrix table;
  for (Index site = 0; site < _offsets.rows(); ++site) {
    tabulate(site, table);
    const auto dofs = _space->dofs().cells.row(_sites[site].cell);
    for (Index row = 0; row < table.rows(); ++row) {
      const auto [entry, point] = std::div(row, points());
      for (SparseMatrix::InnerIterator sum(by_point, site * points() + point); sum; ++sum) {
        const Index result = sum.index() * entries() + entry;
        map.offsets[result] += sum.value() * _offsets(site, row);
        for (Index local = 0; local < dofs.size(); ++local) {
          const double slope = sum.value() * table(row, local);
          if (slope == 0)
            continue;
          slopes.emplace_back(result, dofs[local], slope);
          if (!_lifts)
            continue;
          for (SparseMatrix::InnerIterator lift(*_lifts, dofs[local]); lift; ++lift)
            slopes.emplace_back(result, _space->size() + lift.col(), slope * lift.value());
        }
        for (const auto& [load, offsets] : _load_offsets)
          slopes.emplace_back(result, _space->size() + load, sum.value() * offsets(site, row));
      }
    }
  }
  map.slopes.setFromTriplets(slopes.begin(), slopes.end());
  return map;
}

Sampler node_sampler(const Problem& problem, const Matrix& rows, int degree,
                     std::span<const std::int32_t> cells) {
  const mesh::Mesh& mesh = problem.space().mesh();
  std::vector<Sampler::Site> sites(cells.empty() ? mesh.cell_count() : std::ssize(cells));
  for (std::int32_t i = 0; i < std::ssize(sites); ++i) {
    const std::int32_t cell = cells.empty() ? i : cells[i];
    sites[i] = {cell, Nodes::side(mesh::CellMap(mesh, cell))};
  }
  return {problem, rows, Nodes(mesh.dimension, degree).points, std::move(sites)};
}

AffineMap vertex_readings(const Problem& problem) {
  const mesh::Mesh& mesh = problem.space().mesh();
  Points corners = Points::Zero(mesh.dimension + 1, 3);
  corners.bottomRows(mesh.dimension).setIdentity();
  const auto vertices = mesh.cells.reshaped<Eigen::RowMajor>();
  Vector counts = Vector::Zero(mesh.vertex_count());
  for (const std::int32_t vertex : vertices)
    ++counts[vertex];
  Triplets shares;
  for (Index corner = 0; corner < vertices.size(); ++corner)
    shares.emplace_back(vertices[corner], corner, 1 / counts[vertices[corner]]);

  std::vector<Sampler::Site> sites(mesh.cell_count());
  for (std::int32_t cell = 0; cell < mesh.cell_count(); ++cell)
    sites[cell].cell = cell;
  const Index readings = problem.physics().layout.size() / 2;
  return Sampler(problem, Matrix::Identity(readings, readings), {corners}, std::move(sites))
      .combine(to_sparse(mesh.vertex_count(), vertices.size(), shares));
}

} // namespace rbno::physics
