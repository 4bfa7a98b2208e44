#include "options.hpp"

#include "rbno/api/access.hpp"
#include "rbno/base/error.hpp"
#include "rbno/base/text_table.hpp"
#include "rbno/pipeline/uncertainty.hpp"
#include "rbno/store/run_folder.hpp"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

namespace rbno::cli {
namespace {

std::vector<double> parse_numbers(const std::string& text, const std::string& option) {
  std::vector<double> numbers;
  for (const std::string& item : CLI::detail::split(text, ',')) {
    const std::optional<double> number = parse_number(item);
    if (!number)
      throw InputError(option, fmt::format("'{}' is not a number", item),
                       "Give numbers with commas between them, such as 0.5,1.25.");
    numbers.push_back(*number);
  }
  return numbers;
}

void add_parameter(const std::string& text, Options& options) {
  const std::size_t equals = text.find('=');
  const std::optional<double> value =
      equals == std::string::npos ? std::nullopt : parse_number(text.substr(equals + 1));
  if (!value)
    throw InputError("--parameter", fmt::format("'{}' does not give a number to a name", text),
                     "Write NAME=VALUE, such as h=25, and repeat the option for each parameter.");
  const std::string name = CLI::detail::trim_copy(text.substr(0, equals));
  for (const auto& earlier : options.parameters) {
    if (lower_case(earlier.first) == lower_case(name))
      throw InputError("--parameter", fmt::format("'{}' is given twice", name),
                       "Give it once. For several values, give a table of cases with --input.");
  }
  options.parameters.emplace_back(name, *value);
}

void add_study_name(CLI::App& sub, Options& options) {
  sub.add_option_function<std::string>(
         "name", [&](const std::string& name) { options.study = study::find_kind(name); },
         "convergence     the finite element loss and error against the mesh and the order\n"
         "basis           losses and errors against the size of the basis\n"
         "samples         the network against the number of training samples\n"
         "ratio           the true error over its estimate\n"
         "compare         every network and loss, on an equal budget\n"
         "reconstruction  what a solution loses as values at the vertices\n"
         "weights         the matrix of the loss, in full and in the basis")
      ->required()
      ->type_name("NAME");
}

CLI::App& add_command(CLI::App& app, Options& options, Command command, const std::string& name,
                      const std::string& description, const std::string& example) {
  CLI::App& sub = *app.add_subcommand(name, description);
  sub.callback([&options, command] { options.command = command; });
  sub.footer(fmt::format("Example:\n  rbno {} {}", name, example));
  if (command == Command::study)
    add_study_name(sub, options);
  sub.add_option_function<std::string>(
         "project", [&](const std::string& path) { options.project = path; }, "The project file")
      ->required()
      ->type_name("FILE");
  sub.add_flag("--json", options.json, "Print one JSON object instead of text");
  sub.add_option("--set", options.overrides, "Override a setting, such as geometry.cells=[64,64]")
      ->allow_extra_args(false)
      ->type_name("KEY=JSON");
  sub.add_option("--threads", options.threads,
                 "Threads to use (default: OMP_NUM_THREADS, or one per core)")
      ->check(CLI::Range(1, 4096).description(""))
      ->type_name("N");
  sub.add_option("--device", options.device, "auto (default), cpu, cuda or cuda:N")
      ->type_name("DEVICE");
  sub.add_option_function<std::string>(
         "--dir", [&](const std::string& path) { options.folder = path; },
         "The run folder (default: NAME.run beside NAME.json)")
      ->type_name("DIR");
  return sub;
}

/// "3", or "0..99" with both ends.
void add_samples(const std::string& text, std::vector<Sample>& samples) {
  constexpr Index most = 1'000'000;
  const std::size_t dots = text.find("..");
  Index first = 0;
  Index last = 0;
  if (!CLI::detail::lexical_cast(text.substr(0, dots), first) ||
      !CLI::detail::lexical_cast(dots == std::string::npos ? text : text.substr(dots + 2), last) ||
      last < first || (last > first && (first < 0 || last - first >= most)))
    throw InputError(
        "--sample", fmt::format("'{}' is no sample or range of samples", text),
        fmt::format("Give a number such as 3, or up to {} of them such as 0..99.", most));
  for (Index step = 0; step <= last - first; ++step)
    samples.push_back(Sample::test(first + step).named(fmt::format("sample {}", first + step)));
}

CLI::Option* add_repeatable(CLI::App& sub, const std::string& name, const std::string& type,
                            const std::string& description,
                            const std::function<void(const std::string&)>& take) {
  return sub
      .add_option_function<std::vector<std::string>>(
          name,
          [take](const std::vector<std::string>& texts) { std::ranges::for_each(texts, take); },
          description)
      ->allow_extra_args(false)
      ->type_name(type);
}

CLI::Option* add_vtu(CLI::App& sub, Options& options, const std::string& description) {
  return sub
      .add_option_function<std::string>(
          "--vtu", [&](const std::string& path) { options.vtu = path; }, description)
      ->type_name("FILE");
}

void add_input_and_output(CLI::App& sub, Options& options) {
  std::vector<Sample>& given = options.samples;
  const std::vector inputs{
      add_repeatable(
          sub, "--coefficient", "EXPR", "The coefficient as an expression in x, y, z",
          [&](const std::string& text) { given.push_back(Sample::formula(text).named(text)); }),
      add_repeatable(sub, "--values", "V1,V2,...", "One value for each region of a piecewise field",
                     [&](const std::string& text) {
                       const std::vector<double> values = parse_numbers(text, "--values");
                       given.push_back(
                           Sample::values(values).named(fmt::format("{}", fmt::join(values, ","))));
                     }),
      add_repeatable(sub, "--sample", "N|A..B",
                     "Test sample N, or those from A to B, counting from 0",
                     [&](const std::string& text) { add_samples(text, given); }),
      add_repeatable(sub, "--input", "FILE",
                     "Measured values: CSV or .npy with points, a grid or cases; or VTU or VTI",
                     [&](const std::string& path) { options.sample_files.emplace_back(path); }),
  };
  for (CLI::Option* input : inputs)
    input->group("Input (one of these, which may be repeated; default: the field's centre)");
  sub.parse_complete_callback([inputs] {
    if (std::ranges::count_if(inputs, [](const CLI::Option* input) { return !input->empty(); }) > 1)
      throw InputError("", "more than one input option is given",
                       "Keep one of --coefficient, --values, --sample and --input, and repeat it "
                       "for several inputs.");
  });

  add_repeatable(sub, "--parameter", "NAME=VALUE",
                 "The value of a parameter, for every input; may be repeated",
                 [&](const std::string& text) { add_parameter(text, options); })
      ->group("Parameters (default: their centre)");
  add_repeatable(sub, "--probe", "X,Y[,Z]", "Report u and sigma at a point; may be repeated",
                 [&](const std::string& point) {
                   options.predict.probes.push_back(parse_numbers(point, "--probe"));
                 })
      ->group("Output");
  add_vtu(sub, options, "Write the fields for ParaView or meshio")->group("Output");
  sub.add_flag_callback(
         "--no-quantity-errors", [&] { options.predict.quantity_errors = false; },
         "Leave out the quantities' errors, which can take a solution of the next order")
      ->group("Output");
}

/// A count may be written as 1e5.
void add_count(CLI::App& sub, const std::string& name, const std::string& description,
               const std::function<void(Index)>& take) {
  sub.add_option_function<std::string>(
         name,
         [name, take](const std::string& text) {
           const double count = parse_number(text).value_or(-1);
           if (count < 0 || count > 0x1p53 || count != std::floor(count))
             throw InputError(name, fmt::format("'{}' is not a count", text),
                              "Give a whole number that is not negative.");
           take(static_cast<Index>(count));
         },
         description)
      ->type_name("N");
}

void add_uncertainty(CLI::App& sub, Options& options) {
  MonteCarloOptions& own = options.monte_carlo;
  add_count(sub, "--samples", fmt::format("Draws of the field (default: {})", own.samples),
            [&](Index count) { own.samples = count; });
  add_count(sub, "--solves",
            fmt::format("Finite element solutions that find the bias (default: {})", own.solves),
            [&](Index count) { own.solves = count; });
  add_count(sub, "--seed", "Another number gives other draws (default: 0)",
            [&](Index seed) { own.seed = seed; });
  add_vtu(sub, options, "Write the mean, deviation and bias of each field");
  sub.parse_complete_callback([&] {
    pipeline::check_options({own.samples, own.solves, own.seed});
  });
}

void add_until(CLI::App& sub, Options& options) {
  sub.add_option_function<std::string>(
         "--until",
         [&](const std::string& name) {
           options.until = pipeline::stage_names[api::find_stage(name)];
         },
         "Stop after offline, pod, train or evaluate (default)")
      ->type_name("STAGE");
}

void add_tolerance(CLI::App& sub, Options& options) {
  sub.add_option_function<std::string>(
         "--tolerance",
         [&](const std::string& text) {
           options.predict.tolerance = parse_number(text);
           if (!(options.predict.tolerance > 0))
             throw InputError("--tolerance", fmt::format("'{}' is not a positive number", text),
                              "Give a relative error, such as 0.01.");
         },
         "Refine until the cautious estimate is at most T")
      ->type_name("T");
}

} // namespace

std::variant<Options, ExitStatus> parse_options(int argc, const char* const* argv) {
  Options options;
  CLI::App app("Neural surrogates for diffusion and linear elasticity that report their own error.",
               "rbno");
  app.set_version_flag("--version", "rbno " RBNO_VERSION);
  app.require_subcommand(0, 1);
  app.footer("`rbno COMMAND --help` lists a command's options.\n"
             "Exit status: 0 done, 2 bad input or usage, 1 any other failure, 130 interrupted.");
  add_command(app, options, Command::check, "check",
              "Validate a project, mesh it and estimate the cost of a run", "part.json");
  add_input_and_output(
      add_command(app, options, Command::solve, "solve", "Find one finite element solution",
                  "part.json --coefficient '1 + x' --probe 0.5,0.5 --vtu part.vtu"),
      options);
  CLI::App& run =
      add_command(app, options, Command::run, "run",
                  "Train and test the surrogate; resumes, and skips what is still valid",
                  "part.json --set training.steps=2000");
  add_until(run, options);
  run.add_flag("--alone", options.alone, "Do not join the other ranks of an MPI launcher");
  CLI::App& predict = add_command(app, options, Command::predict, "predict",
                                  "Give the trained surrogate's answer with its error estimate",
                                  "part.json --sample 3 --tolerance 0.01 --json");
  add_input_and_output(predict, options);
  add_tolerance(predict, options);
  add_uncertainty(add_command(app, options, Command::uq, "uq",
                              "Find how the quantities and the fields vary with what is uncertain",
                              "part.json --samples 100000 --vtu spread.vtu"),
                  options);
  add_command(app, options, Command::export_maps, "export",
              "Add to the run folder what another program needs to use the model", "part.json");
  add_command(app, options, Command::study, "study",
              "Choose a mesh, a basis, a sample count or a network; resumes, and reuses the run",
              "basis part.json --set studies.samples=20 --csv basis.csv")
      .add_option_function<std::string>(
          "--csv", [&](const std::string& path) { options.csv = path; }, "Write the main table")
      ->type_name("FILE");

  try {
    if (argc > 1 && argv[1][0] != '-') {
      std::vector<std::string> commands;
      for (const CLI::App* command : app.get_subcommands({}))
        commands.push_back(command->get_name());
      if (std::ranges::find(commands, argv[1]) == commands.end())
        throw unknown_name("", "command", argv[1], commands);
    }
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return ExitStatus::done;
  } catch (const std::runtime_error& error) {
    const bool has_remedy = dynamic_cast<const InputError*>(&error) != nullptr;
    fmt::print(stderr, "rbno: {}{}\n", error.what(),
               has_remedy ? "" : ". Add --help for the usage.");
    return ExitStatus::bad_input;
  }
  if (app.get_subcommands().empty()) {
    fmt::print(stderr, "{}", app.help());
    return ExitStatus::bad_input;
  }
  if (options.folder.empty())
    options.folder = store::default_run_folder(options.project);
  return options;
}

} // namespace rbno::cli
