#include "program.hpp"
#include "support.hpp"

#include "rbno/base/allowance.hpp"
#include "rbno/base/parallel.hpp"
#include "rbno/store/run_folder.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <omp.h>
#include <sys/file.h>
#include <unistd.h>

#include <iostream>

namespace rbno::test {

/// What the process may have of the machine, and of a run folder.
class ResourcesTest : public QObject {
  Q_OBJECT

  using Path = std::filesystem::path;

  static GroupLimits limits_of(const std::map<std::string, std::string>& files) {
    const Scratch scratch;
    for (const auto& [name, text] : files) {
      std::filesystem::create_directories(scratch.path(name).parent_path());
      std::ignore = scratch.write(name, text);
    }
    return read_group_limits(scratch.path(""));
  }

  static bool has_sanitizer() {
    return dlsym(RTLD_DEFAULT, "__sanitizer_print_stack_trace") != nullptr;
  }

  /// Runs a program after some commands of the shell.
  static Outcome after(const QString& commands, const QStringList& words) {
    return execute(
        "bash",
        QStringList{"-c", "unset OMP_NUM_THREADS; " + commands + "; exec \"$@\"", "bash"} + words);
  }

  /// What this program, which has the engine's libraries, prints for one of its own options.
  static double own_figure(const QString& commands, const char* option) {
    return std::stod(after(commands, {QCoreApplication::applicationFilePath(), option}).output);
  }

  /// The command that leaves the engine about this much room, if it starts with one thread.
  static QString limit_to(double megabytes) {
    static const double taken =
        1024e9 - own_figure("ulimit -v 1000000000; export OMP_NUM_THREADS=1", "--room");
    return QString("ulimit -v %1").arg((taken + 1e6 * megabytes) / 1024, 0, 'f', 0);
  }

  /// Holds the lock of a file or a folder, as another program would.
  struct Holder {
    explicit Holder(const Path& path)
        : descriptor(open(path.c_str(), O_RDONLY)),
          has_lock(flock(descriptor, LOCK_EX | LOCK_NB) == 0) {}
    ~Holder() { close(descriptor); }
    Holder(const Holder&) = delete;
    Holder& operator=(const Holder&) = delete;

    int descriptor;
    bool has_lock;
  };

private Q_SLOTS:
  void groupsOfVersion2AreRead() {
    const GroupLimits limits =
        limits_of({{"proc/self/cgroup", "0::/slurm/job 7/step\n"},
                   {"sys/fs/cgroup/slurm/cpu.max", "800000 100000\n"},
                   {"sys/fs/cgroup/slurm/memory.max", "4000000000\n"},
                   {"sys/fs/cgroup/slurm/job 7/cpu.max", "125000 50000\n"},
                   {"sys/fs/cgroup/slurm/job 7/step/cpu.max", "max 100000\n"},
                   {"sys/fs/cgroup/slurm/job 7/step/memory.max", "max\n"}});
    QCOMPARE(limits.cores, 2.5);
    QCOMPARE(limits.bytes, 4e9);
  }

  /// Docker shows the host's path, and mounts the container's group at the top.
  void groupsOfVersion1AreRead() {
    const GroupLimits limits = limits_of(
        {{"proc/self/cgroup", "5:cpuset:/other\n4:memory:/job\n3:cpu,cpuacct:/docker/ab\n0::/\n"},
         {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "150000\n"},
         {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"},
         {"sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "1000\n"},
         {"sys/fs/cgroup/cpu/other/cpu.cfs_period_us", "100000\n"},
         {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"},
         {"sys/fs/cgroup/memory/job/memory.limit_in_bytes", "2000000000\n"}});
    QCOMPARE(limits.cores, 1.5);
    QCOMPARE(limits.bytes, 2e9);
  }

  void groupsMayHaveNoLimit() {
    for (const GroupLimits& limits :
         {limits_of({}), limits_of({{"proc/self/cgroup", "1:cpu:/\nnonsense"},
                                    {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                                    {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"}})}) {
      QCOMPARE(limits.cores, HUGE_VAL);
      QCOMPARE(limits.bytes, HUGE_VAL);
    }
  }

  void environmentSetsTheThreads() {
    const double cores =
        std::min<double>(omp_get_num_procs(), std::ceil(read_group_limits().cores));
    QCOMPARE(own_figure("true", "--threads"), cores);
    QCOMPARE(own_figure("export OMP_NUM_THREADS=1", "--threads"), 1.0);
    QCOMPARE(own_figure("export OMP_NUM_THREADS=7,2", "--threads"), 7.0);
    QCOMPARE(own_figure("export OMP_NUM_THREADS=many", "--threads"), cores);
    QCOMPARE(own_figure("export OMP_NUM_THREADS=7 OMP_THREAD_LIMIT=3", "--threads"), 3.0);
  }

  void limitOnAddressesIsHeeded() {
    if (has_sanitizer())
      QSKIP("A sanitizer reserves terabytes of addresses.");
    QCOMPARE(own_figure(limit_to(700) + "; export OMP_NUM_THREADS=2", "--threads"), 1.0);
    const QStringList solve{RBNO_PROGRAM, "solve", source_path("projects/darcy.json").c_str(),
                            "--set"};
    const Outcome large = after(limit_to(1000), solve + QStringList{"geometry.cells=[1000,1000]"});
    QCOMPARE(large.status, 2);
    VERIFY_CONTAINS(large.errors, "and ulimit leaves");
    QCOMPARE(after(limit_to(1000), solve + QStringList{"geometry.cells=[16,16]"}).status, 0);

    // No check foresees the size of a batch, so LibTorch's allocator fails.
    const Scratch scratch;
    const Outcome starved =
        after(limit_to(1000),
              QStringList{RBNO_PROGRAM, "run", solve[2], "--dir", scratch.path("run").c_str()} +
                  as_options(tiny({"training.batch=60000", "training.points=16384"})));
    QCOMPARE(starved.status, 1);
    VERIFY_CONTAINS(starved.errors, "darcy.json: out of memory. Use a");
    QVERIFY(starved.errors.ends_with("or raise the limit of ulimit.\n"));
  }

  /// OpenBLAS would wait for ever for its buffers, when it is loaded or at its first call.
  void tightLimitEndsWithAnAnswerOrAMessage() {
    if (has_sanitizer())
      QSKIP("A sanitizer reserves terabytes of addresses.");
    const auto solve = [](const QString& limit, const QStringList& more = {}) {
      return after(limit, QStringList{"timeout", "60", RBNO_PROGRAM, "solve",
                                      source_path("projects/darcy.json").c_str(), "--set",
                                      "geometry.cells=[48,48]"} +
                              more);
    };
    for (const double megabytes : {100, 300, 400, 550}) {
      const Outcome outcome = solve(limit_to(megabytes));
      QVERIFY2(outcome.status == 0 || outcome.errors.find("ulimit") != std::string::npos,
               outcome.errors.c_str());
    }
    VERIFY_CONTAINS(solve(limit_to(1000), {"--threads", "16"}).errors, "too little for 16 threads");
  }

  void runLocksAFileAndItsFolder() {
    const Scratch scratch;
    const Path folder = scratch.path("run");
    for (const Path& locked : {folder / "rbno-run.lock", folder}) {
      {
        const store::RunLock lock(folder);
        QVERIFY(!Holder(locked).has_lock);
      }
      // Another node holds the file alone, and release 1 the folder alone.
      const Holder other(locked);
      QVERIFY(other.has_lock);
      QVERIFY_THROWS_EXCEPTION(std::runtime_error, store::RunLock{folder});
    }
    QVERIFY_THROWS_NO_EXCEPTION(store::RunLock{folder});
  }

  void copyOfAFolderHasItsOwnLock() {
    const Scratch scratch;
    const store::RunLock lock(scratch.path("run"));
    store::copy_run_folder(scratch.path("run"), scratch.path("copy"));
    QVERIFY_THROWS_NO_EXCEPTION(store::RunLock{scratch.path("copy")});
    QVERIFY(!Holder(scratch.path("run/rbno-run.lock")).has_lock);
  }
};

} // namespace rbno::test

int main(int argc, char** argv) {
  if (const std::string_view option = argc > 1 ? argv[1] : "";
      option == "--threads" || option == "--room") {
    std::cout << std::fixed << (option == "--room" ? rbno::address_room() : rbno::thread_count());
    return 0;
  }
  const QCoreApplication application(argc, argv);
  rbno::test::ResourcesTest test;
  return QTest::qExec(&test, argc, argv);
}

#include "test_resources.moc"
