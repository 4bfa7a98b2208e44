#include "rbno/reduce/gram.hpp"

#include "rbno/base/parallel.hpp"

namespace rbno::reduce {

void load_basis(physics::CellTerms& terms, Index cell, const MatrixView& coefficient,
                const MatrixView& basis) {
  terms.tabulate(cell);
  terms.evaluate(basis);
  terms.append_data();
  terms.weigh(coefficient);
}

Matrix gram_matrix(const physics::Integrand& loss, const MatrixView& coefficient,
                   const MatrixView& basis, std::span<const Index> cells, Terms which, Task& task) {
  const Index columns = (which == Terms::split ? 2 : 1) * (basis.cols() + 1);
  const Index weighted = loss.form.weighted * loss.rule.size();
  const Index first_term = which == Terms::fixed ? weighted : 0;
  const Index count =
      which == Terms::fixed ? loss.form.rows.rows() * loss.rule.size() - weighted : weighted;
  const Index cells_per_product = 1 + 1024 / count;

  // A set number of partial sums keeps the round-off the same for any number of threads.
  constexpr Index slabs = 16;
  std::vector<Matrix> sums(slabs, Matrix::Zero(columns, columns));
  parallel_for(slabs, [&](Index slab) {
    physics::CellTerms terms(loss);
    Matrix rows(cells_per_product * count, columns);
    const Index end = (slab + 1) * std::ssize(cells) / slabs;
    for (Index first = slab * std::ssize(cells) / slabs; first < end; first += cells_per_product) {
      const Index size = std::min(cells_per_product, end - first);
      for (Index i = 0; i < size; ++i) {
        load_basis(terms, cells[first + i], coefficient, basis);
        const auto flux = terms.flux.middleRows(first_term, count);
        const auto potential = terms.potential.middleRows(first_term, count);
        if (which == Terms::split)
          rows.middleRows(i * count, count) << flux, potential;
        else
          rows.middleRows(i * count, count) = flux + potential;
        if (which == Terms::fixed)
          sums[slab](columns - 1, columns - 1) += terms.remainder()[0];
      }
      sums[slab].selfadjointView<Eigen::Lower>().rankUpdate(rows.topRows(size * count).transpose());
      task.advance(size);
    }
  });
  for (Index slab = 1; slab < slabs; ++slab)
    sums[0] += sums[slab];
  return sums[0].selfadjointView<Eigen::Lower>();
}

} // namespace rbno::reduce
