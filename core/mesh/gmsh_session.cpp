#include "rbno/mesh/gmsh_session.hpp"

#include <gmsh.h>

#include <cstdio>
#include <cstdlib>

namespace rbno::mesh {
namespace {

std::mutex gmsh_mutex;
thread_local bool is_in_gmsh = false;

/// A script's `Exit` ends the process from within Gmsh. That must not pass for success.
void report_exit() {
  if (!is_in_gmsh)
    return;
  std::fputs("rbno: geometry.path: the file told Gmsh to exit. Remove its Exit command.\n", stderr);
  std::_Exit(2);
}

} // namespace

// Gmsh parses numbers with the C library, so this thread must not have a decimal comma.
GmshSession::GmshSession()
    : _lock(gmsh_mutex), _plain_locale(newlocale(LC_ALL_MASK, "C", nullptr)),
      _previous_locale(uselocale(_plain_locale)) {
  gmsh::initialize(0, nullptr, /*readConfigFiles=*/false);
  gmsh::option::setNumber("General.Terminal", 0);
  // Stop meshing rather than throw: an exception inside Gmsh's OpenMP loops ends the process.
  gmsh::option::setNumber("General.AbortOnError", 1);
}

GmshSession::~GmshSession() {
  gmsh::clear();
  gmsh::finalize();
  uselocale(_previous_locale);
  freelocale(_plain_locale);
}

std::string GmshSession::attempt(const std::function<void()>& calls) const {
  assert(uselocale(nullptr) == _plain_locale);
  std::string failure;
  [[maybe_unused]] static const int registered = std::atexit(report_exit);
  gmsh::logger::start();
  is_in_gmsh = true;
  try {
    calls();
  } catch (...) { // Gmsh throws numbers and strings as well as exceptions.
    failure = "it gave no reason";
  }
  is_in_gmsh = false;
  std::vector<std::string> log;
  gmsh::logger::get(log);
  gmsh::logger::stop();
  constexpr std::string_view prefix = "Error: ";
  for (const std::string& line : log) {
    if (line.starts_with(prefix))
      return line.substr(prefix.size());
  }
  return failure;
}

} // namespace rbno::mesh
