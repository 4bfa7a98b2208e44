#include "rbno/reduce/tensor_basis.hpp"

namespace rbno::reduce {

TensorBasis::TensorBasis(const physics::Integrand& loss, const MatrixView& basis, at::Device device)
    : _integrand(loss), _loss(make_mesh_loss(loss, device)), _basis(view_of(basis).to(device)) {}

at::Tensor TensorBasis::expand(const at::Tensor& reduced) const {
  at::Tensor functions = large_tensor(_basis.size(0), reduced.size(0), _basis.options());
  return at::mm_out(functions, _basis, reduced.t());
}

Index TensorBasis::cells_per_batch(Index columns) const {
  // A processor wants them in its cache, and a GPU wants few and large calls.
  const Index numbers = Index{1} << (device().is_cpu() ? 18 : 24);
  return 1 + numbers / (columns * _integrand.form.rows.rows() * _integrand.rule.size());
}

at::Tensor TensorBasis::gram(const at::Tensor& coefficient, std::span<const Index> cells,
                             Terms which, Task& task) const {
  const Index columns = (which == Terms::split ? 2 : 1) * (_basis.size(1) + 1);
  const Index weighted = _integrand.form.weighted * _integrand.rule.size();
  const auto chosen = [&](const at::Tensor& terms) {
    return which == Terms::fixed ? terms.slice(1, weighted) : terms.slice(1, 0, weighted);
  };
  const Index batch = cells_per_batch(_basis.size(1) + 1);

  // A set number of partial sums keeps the round-off the same for any number of threads.
  const Index slabs = device().is_cpu() ? 16 : 1;
  const at::Tensor sums = at::zeros({slabs, columns, columns}, _basis.options());
  for_blocks(device(), slabs, 1, [&](Index slab, Index /*size*/) {
    const at::Tensor sum = sums[slab];
    const Index end = (slab + 1) * std::ssize(cells) / slabs;
    for (Index first = slab * std::ssize(cells) / slabs; first < end; first += batch) {
      const Index size = std::min(batch, end - first);
      const auto [flux, potential, remainder] =
          _loss->terms(cells.subspan(first, size), coefficient, _basis);
      const at::Tensor rows = which == Terms::split ? at::cat({chosen(flux), chosen(potential)}, 2)
                                                    : chosen(flux) + chosen(potential);
      add_gram(sum, rows.flatten(0, 1));
      if (which == Terms::fixed)
        sum[-1][-1].add_(remainder);
      task.advance(size);
    }
  });
  const at::Tensor upper = sums[0];
  for (Index slab = 1; slab < slabs; ++slab)
    upper.add_(sums[slab]);
  return upper.triu() + upper.triu(1).t();
}

} // namespace rbno::reduce
