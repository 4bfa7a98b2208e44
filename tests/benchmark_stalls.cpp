// How long the window's event loop stalls while a project is meshed, run and looked at, beside the
// same window at rest. Not a test: docs/studio.md says how to run it.

#include "studio_driver.hpp"

#include "rbno/base/parallel.hpp"

#include <QApplication>
#include <fmt/format.h>

namespace rbno::test {
namespace {

/// Prints the gaps between the ticks of a fast timer during `work`, and returns the longest.
double measure_stalls(std::string_view name, double at_rest, const std::function<void()>& work) {
  std::vector<double> gaps;
  Stopwatch since_tick;
  const Stopwatch whole;
  QTimer ticker;
  ticker.setTimerType(Qt::PreciseTimer);
  QObject::connect(&ticker, &QTimer::timeout,
                   [&] { gaps.push_back(1000 * std::exchange(since_tick, {}).seconds()); });
  ticker.start(2);
  work();
  std::ranges::sort(gaps);
  fmt::print("{:<28}{:>8.0f}{:>12.0f}{:>12.0f}{:>12.1f}\n", name, whole.seconds(),
             gaps[gaps.size() * 99 / 100], gaps.back(), at_rest > 0 ? gaps.back() / at_rest : 1);
  return gaps.back();
}

void run_benchmark(const ui::Source& source) {
  const Scratch scratch;
  const Driver user(scratch.path("home"));
  const ui::Runner& runner = user.workspace().runner;
  // A user who keeps changing the page is the worst case.
  const auto browse_while = [&](const std::function<bool()>& goes_on) {
    for (int page = 0; goes_on(); ++page) {
      user.window().show_step(static_cast<ui::Step>(page % 6));
      QTest::qWait(700);
    }
  };
  fmt::print("{:<28}{:>8}{:>12}{:>12}{:>12}\n", "", "seconds", "99% (ms)", "worst (ms)",
             "over rest");
  const double at_rest = measure_stalls("at rest", 0, [] { QTest::qWait(3000); });
  measure_stalls("opening and meshing", at_rest, [&] {
    user.open({source.file, scratch.path("watched"), source.overrides});
  });
  measure_stalls("run, on its page", at_rest, [&] {
    user.click("run");
    while (!runner.is_idle())
      QTest::qWait(100);
  });
  measure_stalls("results", at_rest, [&] {
    user.settle();
    for (const char* toggle : {"arrows", "contours"})
      user.click(toggle);
    user.hover(user.view().figure().bounds.center().transpose());
    for (const int tab : {1, 2})
      user.click_tab("results tabs", tab);
  });
  user.workspace().document.set_run_folder(scratch.path("browsed"));
  measure_stalls("run, changing the page", at_rest, [&] {
    user.click("run");
    browse_while([&] { return !runner.is_idle(); });
  });
}

} // namespace
} // namespace rbno::test

int main(int argc, char** argv) {
  rbno::retain_freed_memory();
  const QApplication application(argc, argv);
  if (argc < 2) {
    fmt::print(stderr, "Usage: benchmark_stalls PROJECT [KEY=JSON]...\n");
    return 2;
  }
  rbno::test::run_benchmark({argv[1], {}, {argv + 2, argv + argc}});
  return 0;
}
