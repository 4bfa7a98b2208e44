#pragma once

#include "rbno/base/arrays.hpp"

namespace rbno {

/// Asks the system for huge pages under memory that has not been touched yet. A large array then
/// takes far fewer page faults, and strides through it miss the address cache less.
void prefer_huge_pages(void* data, std::size_t bytes);

/// An uninitialised array that may be hundreds of megabytes large.
template <typename Array = Matrix>
Array large_array(Index rows, Index columns = 1) {
  Array array(rows, columns);
  prefer_huge_pages(array.data(), array.size() * sizeof(typename Array::Scalar));
  return array;
}

} // namespace rbno
