#pragma once

// What the benchmarks of the engine share.

#include "rbno/base/parallel.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <ctime>
#include <iostream>

namespace rbno::test {

/// The median of seven calls, after one that is not counted.
inline double median_seconds(const std::function<void(Index)>& work) {
  std::vector<double> seconds;
  for (Index call = 0; call < 8; ++call) {
    const std::clock_t start = std::clock();
    work(call);
    if (call > 0)
      seconds.push_back(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  std::sort(seconds.begin(), seconds.end());
  return seconds[seconds.size() / 2];
}

/// Measures on one thread.
/// @return The program's exit status
inline int print_measurements(nlohmann::json (*measure)(std::vector<std::string>),
                              std::vector<std::string> words) {
  retain_freed_memory();
  set_thread_count(1);
  try {
    std::cout << measure(std::move(words)) << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}

} // namespace rbno::test
