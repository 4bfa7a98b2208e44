#include "rbno/reduce/tensor_table.hpp"

namespace rbno::reduce {

TensorTable::TensorTable(const ResidualTable& table, at::Device device)
    : _weighting(table.weighting),
      _flux(view_of(table.flux).view({-1, table.points(), table.size() + 1}).to(device)),
      _potential(view_of(table.potential).view(_flux.sizes()).to(device)),
      _fixed(view_of(table.fixed).to(device)),
      _weights(at::ones({1, table.points()}, _fixed.options())) {}

TensorTable TensorTable::select(const PointSample& sample) const {
  TensorTable part = *this;
  if (sample.weights.size() < _weights.size(1)) {
    const at::Tensor points = to_indices(sample.points, _fixed.device());
    part._flux = _flux.index_select(1, points);
    part._potential = _potential.index_select(1, points);
    part._weights = to_floats<double>(sample.weights.transpose(), _fixed.device());
  }
  return part;
}

TensorTable::Residuals TensorTable::residuals(const at::Tensor& h,
                                              const at::Tensor& log_ratios) const {
  const auto terms_of = [&](const at::Tensor& part) {
    return h.mm(part.flatten(0, 1).t()).view({h.size(0), part.size(0), part.size(1)});
  };
  const at::Tensor ratios = log_ratios.exp().unsqueeze(1);
  return {terms_of(_flux).addcmul(ratios, terms_of(_potential)), ratios,
          _weighting == project::Weighting::energy ? _weights / ratios : _weights};
}

at::Tensor TensorTable::losses(const at::Tensor& y, const at::Tensor& log_ratios) const {
  const at::Tensor h = at::constant_pad_nd(y, {0, 1}, 1);
  const Residuals r = residuals(h, log_ratios);
  return (r.terms.square().sum(1, /*keepdim=*/true) * r.weights).sum({1, 2}) +
         h.mm(_fixed.t()).square().sum(1);
}

at::Tensor TensorTable::apply_matrix(const at::Tensor& y, const at::Tensor& log_ratios) const {
  const at::Tensor h = at::constant_pad_nd(y, {0, 1}, 0);
  const Residuals r = residuals(h, log_ratios);
  const at::Tensor product = h.mm(_fixed.t()).mm(_fixed);
  product.addmm_(r.terms.mul_(r.weights).flatten(1), _flux.flatten(0, 1));
  product.addmm_(r.terms.mul_(r.ratios).flatten(1), _potential.flatten(0, 1));
  return product.narrow(1, 0, y.size(1));
}

} // namespace rbno::reduce
