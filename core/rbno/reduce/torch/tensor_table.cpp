#include "rbno/reduce/torch/tensor_table.hpp"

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
  return apply_padded(at::constant_pad_nd(y, {0, _fixed.size(1) - y.size(1)}, 0), log_ratios)
      .narrow(1, 0, y.size(1));
}

at::Tensor TensorTable::apply_padded(const at::Tensor& h, const at::Tensor& log_ratios) const {
  const Residuals r = residuals(h, log_ratios);
  const at::Tensor product = h.mm(_fixed.t()).mm(_fixed);
  product.addmm_(r.terms.mul_(r.weights).flatten(1), _flux.flatten(0, 1));
  product.addmm_(r.terms.mul_(r.ratios).flatten(1), _potential.flatten(0, 1));
  return product.narrow(1, 0, h.size(1) - 1);
}

at::Tensor TensorTable::solve(const at::Tensor& right, const at::Tensor& log_ratios,
                              double tolerance) const {
  constexpr int most_iterations = 400;
  const at::Tensor residual = right.clone();
  const at::Tensor direction = residual.clone();
  at::Tensor solution = at::zeros_like(residual);
  const at::Tensor squares = row_dots(residual, residual);
  for (int step = 0; step < most_iterations; ++step) {
    // Going on past convergence would divide zero by zero.
    const at::Tensor active = (squares.squeeze(1) > tolerance * tolerance).nonzero().squeeze(1);
    if (active.numel() == 0)
      break;
    const at::Tensor p = direction.index_select(0, active);
    const at::Tensor q = apply_matrix(p, log_ratios.index_select(0, active));
    const at::Tensor before = squares.index_select(0, active);
    const at::Tensor length = before / row_dots(p, q);
    const at::Tensor r = residual.index_select(0, active) - length * q;
    const at::Tensor after = row_dots(r, r);
    solution.index_add_(0, active, length * p);
    residual.index_copy_(0, active, r);
    direction.index_copy_(0, active, r + after / before * p);
    squares.index_copy_(0, active, after);
  }
  return solution;
}

at::Tensor TensorTable::least_losses(const at::Tensor& log_ratios, const at::Tensor& loads) const {
  const at::Tensor y = at::zeros({log_ratios.size(0), _fixed.size(1) - 1}, _fixed.options());
  const Index free = y.size(1) - (loads.defined() ? loads.size(1) : 0);
  if (loads.defined())
    y.slice(1, free).copy_(loads);
  // A second round removes what single precision leaves of a large first loss.
  for (const double tolerance : {1e-2, 3e-2}) {
    // A Newton step, which is exact for a quadratic up to the solver's tolerance.
    const at::Tensor slope =
        apply_padded(at::constant_pad_nd(y, {0, 1}, 1), log_ratios).narrow(1, 0, free);
    const at::Tensor norms = slope.square().sum(1, /*keepdim=*/true).sqrt().clamp_min(1e-30);
    y.narrow(1, 0, free).sub_(norms * solve(slope / norms, log_ratios, tolerance));
  }
  return losses(y, log_ratios);
}

} // namespace rbno::reduce
