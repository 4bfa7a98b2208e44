#include "rbno/base/memory.hpp"

#include "rbno/base/error.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <memory>

namespace rbno {

double machine_memory() {
  static const double bytes = [] {
    double least = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * getpagesize();
    std::string line;
    std::getline(std::ifstream("/proc/self/cgroup"), line);
    std::filesystem::path group = line.starts_with("0::/") ? line.substr(4) : "";
    for (bool is_last = false; !is_last; group = group.parent_path()) {
      is_last = !group.has_relative_path();
      if (double limit = 0; std::ifstream("/sys/fs/cgroup" / group / "memory.max") >> limit)
        least = std::min(least, limit);
    }
    return least;
  }();
  return bytes;
}

std::string describe_bytes(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / 1e6)
                     : fmt::format("{:.1f} GB", bytes / 1e9);
}

void require_memory(double bytes, const std::string& key, std::string_view what,
                    std::string_view remedy) {
  if (bytes > machine_memory())
    throw InputError(key,
                     fmt::format("{} would take at least {} of memory, and this machine has {}",
                                 what, describe_bytes(bytes), describe_bytes(machine_memory())),
                     remedy);
}

void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = 2 << 20;
  if (std::align(page, 2 * page, data, bytes) != nullptr)
    madvise(data, bytes / page * page, MADV_HUGEPAGE);
#endif
}

} // namespace rbno
