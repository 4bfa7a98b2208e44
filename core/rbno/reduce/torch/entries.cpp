#include "rbno/reduce/torch/entries.hpp"

#include "rbno/reduce/device_checks.hpp"
#include "rbno/reduce/torch/tensor_basis.hpp"

#include <list>
#include <set>

namespace rbno::reduce {
namespace {

int count_gpus() {
  return static_cast<int>(at::getNumGPUs());
}

GramFunction make_gram_function(const physics::Integrand& loss, const MatrixView& functions,
                                const Device& device) {
  const auto bases = std::make_shared<std::list<TensorBasis>>();
  for (const physics::Integrand* integral : loss.integrals())
    bases->emplace_back(*integral, functions, to_torch(device_for(loss, device)));
  return [bases](const MatrixView& coefficient, std::span<const Index> cells, Terms which,
                 Task& task) {
    const TensorBasis& first = bases->front();
    const std::unique_lock turn = first.take_turn();
    const at::Tensor own = view_of(coefficient).to(first.device());
    const at::Tensor sum = first.gram(own, cells, which, task);
    for (auto basis = std::next(bases->begin()); basis != bases->end(); ++basis) {
      const std::set<Index> chosen(cells.begin(), cells.end());
      std::vector<Index> facets = basis->entities();
      std::erase_if(facets,
                    [&](Index i) { return !chosen.contains(basis->integral().cell_of(i)); });
      sum.add_(basis->gram(own, facets, which, task));
    }
    return to_matrix(sum);
  };
}

} // namespace

extern "C" const Backend* rbno_reduce_backend() {
  static constexpr Backend entries{count_gpus,           try_device_memory,  compute_pod_on_device,
                                   make_table_on_device, make_gram_function, make_tensor_operator};
  return &entries;
}

} // namespace rbno::reduce
