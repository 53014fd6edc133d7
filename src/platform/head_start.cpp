#include "platform/head_start.hpp"

#include <tbb/task_arena.h>

#include <cstddef>
#include <exception>

#include "platform/quotas.hpp"
#include "platform/threads.hpp"

namespace brickshot::platform {

HeadStart::HeadStart() {
  // A thread reserves much address space. The other quotas are read on the new thread, and so take it into account.
  if (addressSpaceLeft()) return;
  if (::sched_getaffinity(0, sizeof(allowed_), &allowed_) != 0 || CPU_COUNT(&allowed_) < 2) return;
  const int here = ::sched_getcpu();
  pthread_attr_t attributes;
  if (here < 0 || ::pthread_attr_init(&attributes) != 0) return;
  cpu_set_t others = allowed_;
  CPU_CLR(here, &others);
  const auto run = [](void* self) -> void* {
    static_cast<HeadStart*>(self)->startPool();
    return nullptr;
  };
  pthread_t thread{};
  if (::pthread_attr_setaffinity_np(&attributes, sizeof(others), &others) == 0 &&
      ::pthread_create(&thread, &attributes, run, this) == 0)
    thread_ = thread;
  ::pthread_attr_destroy(&attributes);
}

HeadStart::~HeadStart() {
  if (thread_) ::pthread_join(*thread_, nullptr);
}

void HeadStart::startPool() noexcept {
  // The workers inherit this thread's processors.
  if (::sched_setaffinity(0, sizeof(allowed_), &allowed_) != 0) return;
  try {
    // With fewer threads than processors, this loop and the caller's could each get workers of their own.
    const int count = defaultThreadCount();
    if (count != CPU_COUNT(&allowed_)) return;
    runOnThreads(static_cast<std::size_t>(count), [] {});
    // Not a task_scheduler_handle: in oneTBB 2021.8, making one can deadlock with another thread's first loop.
    const auto arena = std::make_shared<tbb::task_arena>(1);
    arena->initialize();
    scheduler_ = arena;
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the first loop tries again, and reports it.
  }
}

}  // namespace brickshot::platform
