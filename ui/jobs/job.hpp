#pragma once

#include "ui/document/faults.hpp"

#include <QThread>

#include <atomic>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>

namespace rbno::ui {

/// Does one piece of work at a time on a worker thread. The work may call check() and post(); all
/// else is for the window's thread.
class Job : public QObject {
  Q_OBJECT

public:
  /// What to do with a result, back on the window's thread. May be empty.
  using Continuation = std::function<void()>;
  using Work = std::function<Continuation()>;

  explicit Job(QObject* parent = nullptr);
  /// Cancels, and waits for the worker.
  ~Job() override;

  /// Abandons earlier work, and starts this as soon as that has ended.
  void start(Work work);
  /// Cancels the work, and drops whatever it still reports.
  void abandon();
  /// Only asks: the work polls, and throws Cancelled.
  void cancel() { _is_cancelled = true; }
  [[nodiscard]] bool is_running() const { return _thread != nullptr; }

  [[nodiscard]] bool is_cancelled() const { return _is_cancelled; }
  /// @throws Cancelled if the job is
  void check() const;
  /// Reports a part of the result while the work goes on.
  void post(Continuation continuation);

Q_SIGNALS:
  void failed(const rbno::ui::Fault& fault);
  void stopped();
  /// After the continuation or one of the signals above, unless more work has started.
  void ended();
  /// From the worker, once for each post().
  void posted(QPrivateSignal);

private:
  void launch();
  void deliver();
  void finish();

  std::unique_ptr<QThread> _thread;
  std::atomic<bool> _is_cancelled = false;
  bool _is_abandoned = false;
  Work _next;
  Continuation _outcome;
  /// Qt's own queue could carry these, but the thread sanitizer does not see its lock.
  std::deque<Continuation> _posts;
  std::mutex _mutex;
};

} // namespace rbno::ui
