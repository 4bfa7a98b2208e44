#include "rbno/reduce/tensor.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/parallel.hpp"

#include <ATen/Parallel.h>
#include <fmt/format.h>

#include <charconv>

namespace rbno::reduce {

int gpu_count() {
  return static_cast<int>(at::getNumGPUs());
}

Device select_device(const std::string& choice) {
  const auto gpus = static_cast<unsigned>(gpu_count());
  if (choice == "cpu" || (choice == "auto" && gpus == 0))
    return {};
  unsigned index = 0;
  if (constexpr std::string_view prefix = "cuda:"; choice.starts_with(prefix))
    std::from_chars(choice.data() + prefix.size(), choice.data() + choice.size(), index);
  const std::string name = fmt::format("cuda:{}", index);
  if (choice != "auto" && choice != "cuda" && choice != name)
    throw InputError("--device", fmt::format("unknown device '{}'", choice),
                     "Choose auto, cpu, cuda or cuda:N.");
  if (index >= gpus)
    throw InputError("--device",
                     fmt::format("there is no GPU {}: this build of LibTorch sees {}", name, gpus),
                     "Use --device cpu, or build against a CUDA LibTorch on a machine with a GPU.");
  return {name};
}

at::Device to_torch(const Device& device) {
  if (at::get_num_threads() != thread_count())
    at::set_num_threads(thread_count());
  return {device.name};
}

at::Tensor to_indices(const std::vector<Index>& indices, at::Device device) {
  return at::tensor(at::IntArrayRef(indices), at::kLong).to(device);
}

} // namespace rbno::reduce
