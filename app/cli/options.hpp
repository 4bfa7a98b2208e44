#pragma once

#include "rbno/model.hpp"
#include "rbno/study/kind.hpp"

#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace rbno::cli {

enum class Command { check, solve, run, predict, study, uq, export_maps };

enum class ExitStatus { done = 0, failure = 1, bad_input = 2, interrupted = 130 };

struct Options {
  Command command = Command::check;
  std::filesystem::path project;
  std::filesystem::path folder;
  std::vector<std::string> overrides;
  bool json = false;
  int threads = 0;
  std::string device = "auto";

  /// Each with what was typed as its name. With neither, the field's centre is meant.
  std::vector<Sample> samples;
  std::vector<std::filesystem::path> sample_files;
  std::vector<std::pair<std::string, double>> parameters; ///< For each of them
  PredictOptions predict;
  std::filesystem::path vtu;
  std::string until = "evaluate";
  bool alone = false; ///< Whatever launched it
  study::Kind study = study::Kind::convergence;
  std::filesystem::path csv;
  MonteCarloOptions monte_carlo;
};

/// The options, or the status to exit with once help or a usage error has been printed.
std::variant<Options, ExitStatus> parse_options(int argc, const char* const* argv);

} // namespace rbno::cli
