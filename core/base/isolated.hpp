#pragma once

// For other people's parsers on files that nobody vouches for.

#include "rbno/base/progress.hpp"

#include <stdexcept>
#include <string>

namespace rbno {

/// Why isolated work ended without a result.
class Casualty : public std::runtime_error {
public:
  enum class Cause {
    command, ///< It tried to start a program or to open a socket
    exit,
    time,
    memory,
    crash,
  };

  explicit Casualty(Cause cause) : std::runtime_error("a reader was stopped"), _cause(cause) {}

  [[nodiscard]] Cause cause() const { return _cause; }

private:
  Cause _cause;
};

/// Does the work in a copy of this process, which may compute and read files but nothing else.
/// What it writes to files is discarded, and it may take half of the machine's memory.
///
/// The copy has none of the other threads, so the work must not need a lock that they may hold.
/// @return What the work returned. Check it as you would the file
/// @throws Casualty
/// @throws InputError if the work did
std::string run_isolated(const std::function<std::string()>& work, double seconds,
                         const Heartbeat& heartbeat = {});

/// For isolated work: gives it this long from now, in place of the time that it has left.
void allow_seconds(double seconds);

} // namespace rbno
