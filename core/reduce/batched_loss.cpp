#include "rbno/reduce/mesh_loss.hpp"

namespace rbno::reduce {
namespace {

/// Shape (cells, 3): those that go with a^2, with 1 and with b^2.
Matrix all_remainders(const physics::FormData& data) {
  Matrix all = Matrix::Zero(data.remainders.rows(), 3);
  all.leftCols(2) = data.remainders;
  all.col(2).head(data.potential_remainders.size()) = data.potential_remainders;
  return all;
}

/// What physics::CellTerms does for one cell, for many at once.
class BatchedLoss final : public MeshLoss {
public:
  BatchedLoss(const physics::Integrand& loss, at::Device device)
      : _is_energy(loss.form.weighting == project::Weighting::energy),
        _flux_dofs(loss.space->potential_column(0)), _rows(loss.form.rows.rows()),
        _weighted_rows(loss.form.weighted),
        _dofs(view_of(loss.space->dofs().cells).to(device, at::kLong)),
        _sites(loss.location == field::Location::cells
                   ? at::arange(_dofs.size(0), _dofs.options()).unsqueeze(1)
                   : view_of(loss.space->mesh().cells).to(device, at::kLong)),
        _flux_data(view_of(loss.data.flux).to(device).unsqueeze(2)),
        _potential_data(view_of(loss.data.potential).to(device).unsqueeze(2)),
        _remainders(to_tensor(all_remainders(loss.data)).to(device)) {
    physics::CellTerms terms(loss);
    const Index count = _rows * terms.points();
    Matrix tables(_dofs.size(0) * count, _dofs.size(1));
    for (Index cell = 0; cell < _dofs.size(0); ++cell) {
      terms.tabulate(cell);
      tables.middleRows(cell * count, count) = terms.table();
    }
    _tables = to_tensor(std::move(tables)).to(device).view({-1, count, _dofs.size(1)});
    _interpolation = to_tensor(terms.interpolation()).to(device);
  }

  [[nodiscard]] at::Tensor integrate(const at::Tensor& coefficients,
                                     const at::Tensor& functions) const override {
    at::Tensor sums = at::zeros({functions.size(1)}, functions.options());
    for (const at::Tensor& cells : batches(functions.size(1))) {
      const Batch batch = load(cells, coefficients, functions);
      sums += residuals(batch, true).square().flatten(0, 1).sum(0) + batch.remainders;
    }
    return sums;
  }

  [[nodiscard]] at::Tensor gradients(const at::Tensor& coefficients, const at::Tensor& functions,
                                     bool with_data) const override {
    at::Tensor result = at::zeros_like(functions);
    for (const at::Tensor& cells : batches(functions.size(1))) {
      const Batch batch = load(cells, coefficients, functions);
      const at::Tensor terms = residuals(batch, with_data);
      const at::Tensor tables = batch.tables.transpose(1, 2);
      const at::Tensor local = at::cat({tables.slice(1, 0, _flux_dofs).bmm(batch.a * terms),
                                        tables.slice(1, _flux_dofs).bmm(batch.b * terms)},
                                       1);
      result.index_add_(0, batch.dofs, local.flatten(0, 1));
    }
    return result;
  }

  [[nodiscard]] CellValues terms(std::span<const Index> cells, const at::Tensor& coefficient,
                                 const at::Tensor& functions) const override {
    const Batch batch =
        load(to_indices({cells.begin(), cells.end()}, _dofs.device()), coefficient, functions);
    return {batch.a * at::cat({batch.flux, batch.flux_data}, 2),
            batch.b * at::cat({batch.potential, batch.potential_data}, 2), batch.remainders.sum()};
  }

private:
  /// Terms and factors have the shape (cells, terms, n or 1).
  struct Batch {
    at::Tensor dofs;
    at::Tensor tables;
    at::Tensor flux;
    at::Tensor potential;
    at::Tensor flux_data;
    at::Tensor potential_data;
    at::Tensor a;
    at::Tensor b;
    at::Tensor remainders; ///< Summed over the cells
  };

  /// All cells, in parts whose arrays have about 130 MB.
  [[nodiscard]] std::vector<at::Tensor> batches(Index columns) const {
    const Index per_cell = _tables.size(1) * std::max(columns, _tables.size(2));
    return at::arange(_dofs.size(0), _dofs.options()).split(1 + (Index{1} << 24) / per_cell);
  }

  /// From a factor at each point to one for each term.
  [[nodiscard]] at::Tensor spread(const at::Tensor& factors) const {
    return at::constant_pad_nd(factors.repeat({1, _weighted_rows, 1}),
                               {0, 0, 0, (_rows - _weighted_rows) * factors.size(1)}, 1);
  }

  [[nodiscard]] Batch load(const at::Tensor& cells, const at::Tensor& coefficients,
                           const at::Tensor& functions) const {
    const auto of_cells = [&](const at::Tensor& all) { return all.index_select(0, cells); };
    const auto gather = [&](const at::Tensor& rows, const at::Tensor& indices) {
      return rows.index_select(0, indices).view({cells.size(0), -1, rows.size(1)});
    };
    const at::Tensor dofs = of_cells(_dofs).flatten();
    const at::Tensor tables = of_cells(_tables);
    const at::Tensor local = gather(functions, dofs);
    const at::Tensor p = _interpolation.matmul(gather(coefficients, of_cells(_sites).flatten()));
    const at::Tensor a = _is_energy ? p.rsqrt() : at::ones_like(p);
    const at::Tensor remainders = of_cells(_remainders);
    return {dofs,
            tables,
            tables.slice(2, 0, _flux_dofs).bmm(local.slice(1, 0, _flux_dofs)),
            tables.slice(2, _flux_dofs).bmm(local.slice(1, _flux_dofs)),
            of_cells(_flux_data),
            of_cells(_potential_data),
            spread(a),
            spread(a * p),
            (remainders.slice(1, 0, 1) * a.square().mean(1) + remainders.slice(1, 1, 2) +
             remainders.slice(1, 2) * (a * p).square().mean(1))
                .sum(0)};
  }

  [[nodiscard]] static at::Tensor residuals(const Batch& batch, bool with_data) {
    if (!with_data)
      return batch.a * batch.flux + batch.b * batch.potential;
    return batch.a * (batch.flux + batch.flux_data) +
           batch.b * (batch.potential + batch.potential_data);
  }

  bool _is_energy;
  Index _flux_dofs;
  Index _rows;
  Index _weighted_rows;
  at::Tensor _dofs;  ///< Shape (cells, dofs of a cell)
  at::Tensor _sites; ///< Shape (cells, sites of a cell)
  at::Tensor _flux_data;
  at::Tensor _potential_data;
  at::Tensor _remainders;
  at::Tensor _tables; ///< Shape (cells, terms, dofs of a cell)
  at::Tensor _interpolation;
};

} // namespace

std::unique_ptr<MeshLoss> make_batched_loss(const physics::Integrand& loss, at::Device device) {
  return std::make_unique<BatchedLoss>(loss, device);
}

} // namespace rbno::reduce
