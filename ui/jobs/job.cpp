#include "ui/jobs/job.hpp"

#include "rbno/base/error.hpp"

namespace rbno::ui {

Job::~Job() {
  cancel();
  if (_thread)
    _thread->wait();
}

void Job::start(Work work) {
  Q_ASSERT(!is_running());
  _cancelled = false;
  _thread.reset(QThread::create([this, work = std::move(work)] {
    try {
      _outcome = work();
    } catch (const Cancelled&) {
      _outcome = [this] { Q_EMIT stopped(); };
    } catch (const std::exception& error) {
      _outcome = [this, message = QString::fromUtf8(error.what())] { Q_EMIT failed(message); };
    }
  }));
  connect(_thread.get(), &QThread::finished, this, [this] {
    _thread->wait();
    _thread.reset();
    std::exchange(_outcome, {})();
    Q_EMIT ended();
  });
  _thread->start(QThread::LowPriority);
}

} // namespace rbno::ui
