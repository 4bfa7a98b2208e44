#pragma once

#include "rbno/reduce/device.hpp"

#include <cstddef>
#include <cstdint>

namespace rbno::test {

/// A LibTorch device that keeps a GPU's rules without one: an operation that mixes its tensors with
/// the CPU's throws. So does one that CUDA would do in TF32 or in no fixed order, and a first call
/// of linear algebra among threads. Unlike the meta device it has numbers, so a whole run can go
/// through it. It displaces CUDA as the process's accelerator.
reduce::Device mock_device();

/// How many bytes have been copied between it and the CPU so far.
std::size_t bytes_transferred();

/// How many its tensors take now.
std::size_t bytes_on_mock();

/// What is wrong with it. Its errors have the words of CUDA's.
struct MockFaults {
  std::size_t capacity = SIZE_MAX;
  bool lacks_kernels = false;
};
void set_mock_faults(MockFaults faults);

} // namespace rbno::test
