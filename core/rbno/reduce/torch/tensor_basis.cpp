#include "rbno/reduce/torch/tensor_basis.hpp"

#include <numeric>

namespace rbno::reduce {

TensorBasis::TensorBasis(const physics::Integrand& loss, const MatrixView& basis, at::Device device)
    : _integrand(loss), _loss(make_mesh_loss(loss, device)), _basis(view_of(basis).to(device)) {}

at::Tensor TensorBasis::expand(const at::Tensor& reduced) const {
  at::Tensor functions = large_tensor(_basis.size(0), reduced.size(0), _basis.options());
  return at::mm_out(functions, _basis, reduced.t());
}

std::vector<Index> TensorBasis::entities() const {
  std::vector<Index> all(_integrand.entities());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Index TensorBasis::cells_per_batch(Index columns) const {
  // A processor wants them in its cache, and a GPU wants few and large calls.
  const Index numbers = Index{1} << (device().is_cpu() ? 18 : 24);
  return 1 + numbers / (columns * _integrand.form.rows.rows() * _integrand.rule.size());
}

at::Tensor TensorBasis::gram(const at::Tensor& coefficient, std::span<const Index> cells,
                             Terms which, Task& task, const Matrix& channel) const {
  const Index columns = (which == Terms::split ? 2 : 1) * (_basis.size(1) + 1);
  const Index weighted = _integrand.form.weighted * _integrand.rule.size();
  const auto chosen = [&](const at::Tensor& terms) {
    at::Tensor own = which == Terms::fixed ? terms.slice(1, weighted) : terms.slice(1, 0, weighted);
    if (channel.size() == 0)
      return own;
    return view_of(channel)
        .t()
        .matmul(own.reshape({own.size(0), channel.rows(), -1}))
        .reshape({own.size(0), -1, own.size(2)});
  };
  const auto add_cells = [&](const at::Tensor& sum, Index first, Index size) {
    const auto [flux, potential, remainder] =
        _loss->terms(cells.subspan(first, size), coefficient, _basis);
    const at::Tensor rows = which == Terms::split ? at::cat({chosen(flux), chosen(potential)}, 2)
                                                  : chosen(flux) + chosen(potential);
    if (rows.numel() > 0)
      add_gram(sum, rows.flatten(0, 1));
    if (which == Terms::fixed)
      sum[-1][-1].add_(remainder);
    task.advance(_integrand.facets ? 0 : size);
  };
  const at::Tensor upper = sum_blocks(columns, _basis.options(), std::ssize(cells),
                                      cells_per_batch(_basis.size(1) + 1), add_cells);
  return upper.triu() + upper.triu(1).t();
}

} // namespace rbno::reduce
