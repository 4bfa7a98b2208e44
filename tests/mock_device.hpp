#pragma once

#include "rbno/reduce/device.hpp"

#include <cstddef>

namespace rbno::test {

/// A LibTorch device that keeps a GPU's rules without one: an operation that mixes its tensors with
/// the CPU's throws. Unlike the meta device it has numbers, so a whole run can go through it.
/// It displaces CUDA as the process's accelerator.
reduce::Device mock_device();

/// How many bytes have been copied between it and the CPU so far.
std::size_t bytes_transferred();

} // namespace rbno::test
