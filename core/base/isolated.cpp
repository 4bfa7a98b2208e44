#include "rbno/base/isolated.hpp"

#include "rbno/base/error.hpp"
#include "rbno/base/memory.hpp"
#include "rbno/base/parallel.hpp"
#include "rbno/base/system_calls.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <clocale>
#include <csignal>
#include <fstream>
#include <thread>

namespace rbno {
namespace {

/// The child's exit status, which says what it has written to the pipe.
enum class Ending : int { result = 100, refusal, exit, memory, unconfined };

constexpr int child_pipe = STDERR_FILENO + 1;

[[noreturn]] void end_child(Ending ending, std::string_view bytes = {}) {
  for (ssize_t count = 0; !bytes.empty(); bytes.remove_prefix(count)) {
    count = write(child_pipe, bytes.data(), bytes.size());
    if (count < 0)
      _exit(EXIT_FAILURE);
  }
  _exit(static_cast<int>(ending));
}

/// Leaves the child without the parent's handlers and files, and bounds its memory.
void detach_child(int pipe) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (int number = 1; number < SIGRTMIN; ++number)
    std::signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);

  dup2(pipe, child_pipe);
  close_range(child_pipe + 1, ~0U, 0);
  const int nowhere = open("/dev/null", O_RDWR);
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    dup2(nowhere, standard);

  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const rlim_t bytes = pages * getpagesize() + static_cast<rlim_t>(machine_memory() / 2);
  const rlimit memory{bytes, bytes};
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_AS, &memory);
  setrlimit(RLIMIT_CORE, &no_core);
  std::atexit([] { end_child(Ending::exit); });
}

[[noreturn]] void be_child(int pipe, const std::function<std::string()>& work, double seconds) {
  detach_child(pipe);
  allow_seconds(seconds);
  if (!restrict_system_calls())
    end_child(Ending::unconfined);
  // On a new thread, OpenMP does not wait for the parent's pool.
  std::thread([&, locale = uselocale(nullptr)] {
    uselocale(locale);
    const SerialScope serial;
    try {
      end_child(Ending::result, work());
    } catch (const InputError& error) {
      end_child(Ending::refusal, error.key() + '\0' + error.what());
    } catch (const std::bad_alloc&) {
      end_child(Ending::memory);
    }
  }).join();
  _exit(EXIT_FAILURE);
}

InputError to_refusal(std::string_view bytes) {
  const std::string key(bytes.substr(0, bytes.find('\0')));
  bytes.remove_prefix(std::min(bytes.size(), key.empty() ? 1 : 2 * key.size() + 3));
  const std::size_t stop = bytes.find(". ");
  return {key, bytes.substr(0, stop), stop == std::string_view::npos ? "" : bytes.substr(stop + 2)};
}

/// The parent's side. The child does not outlive it.
class Child {
public:
  Child(const std::function<std::string()>& work, double seconds) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
      throw std::system_error(errno, std::generic_category(), "cannot open a pipe");
    _process = fork();
    if (_process == 0)
      be_child(ends[1], work, seconds);
    const int cause = errno;
    close(ends[1]);
    _pipe = ends[0];
    if (_process < 0) {
      close(_pipe);
      throw std::system_error(cause, std::generic_category(),
                              "cannot start a process to read the file; close other programs");
    }
  }

  ~Child() {
    close(_pipe);
    if (_process > 0) {
      kill(_process, SIGKILL);
      wait();
    }
  }

  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  [[nodiscard]] std::string read_all(const Heartbeat& heartbeat) const {
    std::string bytes;
    std::array<char, 1 << 16> block{};
    for (pollfd source{_pipe, POLLIN, 0};;) {
      if (heartbeat)
        heartbeat();
      if (poll(&source, 1, 50) <= 0)
        continue;
      const ssize_t count = read(_pipe, block.data(), block.size());
      if (count <= 0)
        return bytes;
      bytes.append(block.data(), count);
    }
  }

  /// @return The status of waitpid()
  int wait() {
    int status = 0;
    while (waitpid(_process, &status, 0) < 0 && errno == EINTR) {
    }
    _process = 0;
    return status;
  }

private:
  pid_t _process = 0;
  int _pipe = -1;
};

} // namespace

void allow_seconds(double seconds) {
  const auto microseconds = static_cast<long>(1e6 * std::clamp(seconds, 1e-3, 1e8));
  const itimerval timer{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

std::string run_isolated(const std::function<std::string()>& work, double seconds,
                         const Heartbeat& heartbeat) {
  using Cause = Casualty::Cause;
  Child child(work, seconds);
  std::string bytes = child.read_all(heartbeat);
  const int status = child.wait();
  if (WIFSIGNALED(status)) {
    const int signal = WTERMSIG(status);
    throw Casualty(signal == SIGSYS    ? Cause::command
                   : signal == SIGALRM ? Cause::time
                   : signal == SIGKILL ? Cause::memory
                                       : Cause::crash);
  }
  switch (static_cast<Ending>(WEXITSTATUS(status))) {
  case Ending::result:
    return bytes;
  case Ending::refusal:
    throw to_refusal(bytes);
  case Ending::exit:
    throw Casualty(Cause::exit);
  case Ending::memory:
    throw Casualty(Cause::memory);
  case Ending::unconfined:
    throw std::runtime_error("this system has no seccomp filter, without which a file cannot be "
                             "imported safely. Use a Linux kernel that has one.");
  }
  throw Casualty(Cause::crash);
}

} // namespace rbno
