// The functions of the Backend.

#include "rbno/learn/torch/forward.hpp"
#include "rbno/learn/torch/input_map.hpp"
#include "rbno/learn/torch/learner.hpp"

namespace rbno::learn {
namespace {

Inference make_device_inference(TrainedNetwork trained, const reduce::Device& device,
                                const Vector& centre) {
  const at::Device where = reduce::to_torch(device);
  return [type = trained.architecture.type, to_inputs = make_input_map(trained, centre, where),
          network = std::shared_ptr<const Network>(make_network(trained.architecture)),
          forward = make_forward(trained.architecture, where),
          weights = to_tensors(trained.weights, where),
          decoder = reduce::to_tensor(std::move(trained.decoder)).to(where)](const Matrix& values) {
    // The hidden images of a whole batch need not fit in memory.
    const Index count = std::max<Index>(values.rows(), 1);
    std::vector<at::Tensor> shards =
        to_inputs(values).split(takes_image(type) ? network->shard(count) : count);
    for (at::Tensor& shard : shards)
      shard = forward(weights, shard);
    const at::Tensor outputs = at::cat(shards).to(at::kDouble);
    if (type == project::NetworkType::fourier)
      return reduce::to_matrix(at::addcmul(decoder[1], outputs, decoder[0]));
    const Index blocks = outputs.size(1) / (decoder.size(0) - 1);
    return reduce::to_matrix(
        at::addmm(decoder[-1], outputs.view({-1, decoder.size(0) - 1}), decoder.slice(0, 0, -1))
            .view({outputs.size(0), blocks * decoder.size(1)}));
  };
}

} // namespace

extern "C" const Backend* rbno_learn_backend() {
  static constexpr Backend entries{make_learner, make_device_inference};
  return &entries;
}

} // namespace rbno::learn
