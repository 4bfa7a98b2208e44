#pragma once

#include "rbno/physics/integrand.hpp"
#include "rbno/reduce/device.hpp"

namespace rbno::reduce {

/// Sets a variable of the environment: call it from main(), before there are threads. Without it
/// LibTorch warns that cuBLAS may not give the same bits twice.
void make_cublas_repeatable();

/// Readies a device other than the CPU and tries to allocate there, which also counts what other
/// programs hold.
/// @param what Such as "the basis"
/// @throws InputError if LibTorch cannot compute on the device, or if that has less memory free
void require_device_memory(const Device& device, double bytes, std::string_view what,
                           std::string_view remedy);

/// Where passes over the mesh are made. A GPU takes only a loss that is_simple().
inline Device device_for(const physics::Integrand& loss, const Device& device) {
  return loss.is_simple() ? device : Device();
}

/// The bytes that the loss over the whole mesh keeps on a device other than the CPU.
double batched_loss_bytes(const physics::Integrand& loss);

} // namespace rbno::reduce
