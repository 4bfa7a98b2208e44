#include "ui/jobs/job.hpp"

#include "rbno/base/error.hpp"

#include <sys/resource.h>

namespace rbno::ui {
namespace {

/// Lets the window have a core whenever it wants one. On Linux this sets the calling thread alone,
/// the threads that it starts inherit it, and QThread's priorities have no effect.
void yield_to_window() {
#ifdef Q_OS_LINUX
  constexpr int step_down = 8;
  setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + step_down);
#endif
}

} // namespace

Job::Job(QObject* parent) : QObject(parent) {
  connect(this, &Job::posted, this, &Job::deliver, Qt::QueuedConnection);
}

Job::~Job() {
  cancel();
  if (_thread)
    _thread->wait();
}

void Job::start(Work work) {
  abandon();
  _next = std::move(work);
  if (!is_running())
    launch();
}

void Job::abandon() {
  cancel();
  _is_abandoned = true;
  _next = {};
}

void Job::check() const {
  if (_is_cancelled)
    throw Cancelled();
}

void Job::post(Continuation continuation) {
  const std::scoped_lock lock(_mutex);
  _posts.push_back(std::move(continuation));
  Q_EMIT posted(QPrivateSignal());
}

void Job::deliver() {
  std::unique_lock lock(_mutex);
  const Continuation continuation = std::move(_posts.front());
  _posts.pop_front();
  lock.unlock();
  // This arrives before the thread's end does, so the flag is still this work's.
  if (!_is_abandoned)
    continuation();
}

void Job::launch() {
  _is_cancelled = _is_abandoned = false;
  _thread.reset(QThread::create([this, work = std::exchange(_next, {})] {
    yield_to_window();
    try {
      _outcome = work();
    } catch (const Cancelled&) {
      _outcome = [this] { Q_EMIT stopped(); };
    } catch (const std::bad_alloc&) {
      _outcome = [this] {
        Q_EMIT failed({"", tr("There is not enough memory. Use a coarser mesh or a lower order.")});
      };
    } catch (const std::exception& error) {
      _outcome = [this, fault = to_fault(error)] { Q_EMIT failed(fault); };
    }
  }));
  connect(_thread.get(), &QThread::finished, this, &Job::finish);
  _thread->start(QThread::LowPriority);
}

void Job::finish() {
  _thread->wait();
  _thread.reset();
  if (const Continuation outcome = std::exchange(_outcome, {}); outcome && !_is_abandoned)
    outcome();
  if (_next)
    launch();
  else if (!is_running())
    Q_EMIT ended();
}

} // namespace rbno::ui
