#include "rbno/store/hash.hpp"

#include <fmt/format.h>
#include <xxhash.h>

namespace rbno::store {

std::string hash(std::initializer_list<std::string_view> parts) {
  XXH64_hash_t value = 0;
  for (const std::string_view part : parts)
    value = XXH3_64bits_withSeed(part.data(), part.size(), value);
  return fmt::format("{:016x}", value);
}

} // namespace rbno::store
