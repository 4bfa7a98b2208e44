#include "rbno/learn/soap.hpp"

#include "rbno/base/parallel.hpp"

namespace rbno::learn {

Soap::Soap(const Tensors& weights, SoapOptions options, Index sampling)
    : _options(options), _sampling(sampling) {
  for (const auto& [name, weight] : weights) {
    Slot slot{name, weight, at::zeros_like(weight), at::zeros_like(weight)};
    if (weight.size(0) > 1 && weight.size(1) > 1) {
      for (const Index size : weight.sizes())
        slot.sides.push_back(
            {at::zeros({size, size}, slot.mean.options()), at::eye(size, slot.mean.options())});
    }
    _slots.push_back(std::move(slot));
  }
  // Largest first, so that the threads finish together.
  std::ranges::stable_sort(_slots, std::greater(),
                           [](const Slot& slot) { return slot.weight.numel(); });
}

at::Tensor Soap::Slot::rotate(const at::Tensor& matrix) const {
  return sides.empty() ? matrix : sides[0].basis.t().mm(matrix).mm(sides[1].basis);
}

at::Tensor Soap::Slot::rotate_back(const at::Tensor& matrix) const {
  return sides.empty() ? matrix : sides[0].basis.mm(matrix).mm(sides[1].basis.t());
}

void Soap::Slot::find_bases() const {
  // In single precision the eigensolver fails on large matrices.
  for (const Side& side : sides)
    side.basis.copy_(std::get<1>(at::linalg_eigh(side.moment.to(at::kDouble))).flip(1));
}

void Soap::Slot::refresh_bases() const {
  const at::Tensor plain_mean = rotate_back(mean);
  for (Index axis = 0; axis < std::ssize(sides); ++axis) {
    const Side& side = sides[axis];
    // Orthogonal iteration needs the leading vectors first; Adam's squares follow their vectors.
    const at::Tensor product = side.moment.mm(side.basis);
    const at::Tensor order = (product * side.basis).sum(0).argsort(0, /*descending=*/true);
    square.copy_(square.index_select(axis, order));
    side.basis.copy_(std::get<0>(at::linalg_qr(product.index_select(1, order))));
  }
  mean.copy_(rotate(plain_mean));
}

void Soap::update(const Slot& slot, const at::Tensor& gradient, Index step,
                  double learning_rate) const {
  const auto [beta1, beta2, epsilon, refresh] = _options;
  if (step > 0) {
    const at::Tensor rotated = slot.rotate(gradient);
    slot.mean.mul_(beta1).add_(rotated, 1 - beta1);
    slot.square.mul_(beta2).addcmul_(rotated, rotated, 1 - beta2);
    const double unbias = std::sqrt(1 - std::pow(beta2, step)) / (1 - std::pow(beta1, step));
    slot.weight.sub_(slot.rotate_back(slot.mean / slot.square.sqrt().add_(epsilon)),
                     learning_rate * unbias);
  }
  if (slot.sides.empty() || step % _sampling != 0)
    return;
  slot.sides[0].moment.addmm_(gradient, gradient.t(), beta2, 1 - beta2);
  slot.sides[1].moment.addmm_(gradient.t(), gradient, beta2, 1 - beta2);
  if (step == 0)
    slot.find_bases();
  else if (step % refresh == 0)
    slot.refresh_bases();
}

void Soap::update(const Tensors& gradients, Index step, double learning_rate) {
  parallel_for(std::ssize(_slots), [&](Index i) {
    update(_slots[i], gradients.at(_slots[i].name), step, learning_rate);
  });
}

Tensors Soap::state() const {
  Tensors state;
  for (const Slot& slot : _slots) {
    state[slot.name + ".mean"] = slot.mean;
    state[slot.name + ".square"] = slot.square;
    for (std::size_t axis = 0; axis < slot.sides.size(); ++axis) {
      state[slot.name + ".moment" + std::to_string(axis)] = slot.sides[axis].moment;
      state[slot.name + ".basis" + std::to_string(axis)] = slot.sides[axis].basis;
    }
  }
  return state;
}

} // namespace rbno::learn
