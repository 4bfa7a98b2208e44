#pragma once

#include <QObject>
#include <QThread>

#include <atomic>
#include <functional>
#include <memory>

namespace rbno::ui {

/// Does one piece of work at a time on a worker thread. Use it from the window's thread only,
/// but for is_cancelled().
class Job : public QObject {
  Q_OBJECT

public:
  /// What to do with the result, back on the window's thread.
  using Continuation = std::function<void()>;
  using Work = std::function<Continuation()>;

  using QObject::QObject;
  /// Cancels, and waits for the worker.
  ~Job() override;

  /// The job must not be running.
  void start(Work work);
  [[nodiscard]] bool is_running() const { return _thread != nullptr; }

  /// Only asks: the work polls is_cancelled() and throws Cancelled.
  void cancel() { _cancelled = true; }
  [[nodiscard]] bool is_cancelled() const { return _cancelled; }

Q_SIGNALS:
  void failed(const QString& message);
  void stopped();
  /// After the continuation or one of the signals above.
  void ended();

private:
  std::unique_ptr<QThread> _thread;
  std::atomic<bool> _cancelled = false;
  Continuation _outcome;
};

} // namespace rbno::ui
