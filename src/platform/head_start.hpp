#pragma once

#include <pthread.h>
#include <sched.h>

#include <memory>
#include <optional>

namespace brickshot::platform {

/// Starts the thread pool from another processor, while the caller opens its files. It is for a short-lived program
/// that is sure to use the default number of threads. oneTBB takes a millisecond to set itself up, and some schedulers
/// then leave its first worker queued behind the busy thread that made it, for up to 20 ms. If anything stands in the
/// way, this does nothing.
class HeadStart {
 public:
  HeadStart();
  HeadStart(const HeadStart&) = delete;
  HeadStart& operator=(const HeadStart&) = delete;
  ~HeadStart();

 private:
  void startPool() noexcept;

  cpu_set_t allowed_{};
  std::optional<pthread_t> thread_;
  /// Without a hold on it, oneTBB would end the workers with the thread that started them.
  std::shared_ptr<void> scheduler_;
};

}  // namespace brickshot::platform
