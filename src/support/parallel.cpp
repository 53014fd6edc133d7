#include "support/parallel.hpp"

#include <tbb/parallel_for_each.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "brickshot/diagnostics.hpp"

namespace brickshot {

void parallelFor(std::size_t count, bool worthThreads, const std::function<void(std::size_t)>& body) {
  if (count < 2 || !worthThreads) {
    for (std::size_t index = 0; index < count; ++index) body(index);
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::mutex failureMutex;
  std::exception_ptr failure;
  std::size_t failedIndex = count;
  const auto drain = [&] {
    for (std::size_t index = next++; index < count; index = next++) {
      try {
        body(index);
      } catch (...) {
        next = count;
        const std::lock_guard lock(failureMutex);
        if (index < failedIndex) {
          failedIndex = index;
          failure = std::current_exception();
        }
      }
    }
  };
  const auto threads = std::min(count, static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()));
  // Isolation keeps a waiting thread from taking up an unrelated outer job, which would delay this one.
  tbb::this_task_arena::isolate([&] {
    tbb::task_group group;
    for (std::size_t helper = 1; helper < threads; ++helper) group.run(drain);
    drain();
    group.wait();
  });
  if (failure) std::rethrow_exception(failure);
}

void parallelSpread(std::vector<std::size_t> items, std::size_t worthThreads,
                    const std::function<std::vector<std::size_t>(std::size_t)>& body) {
  while (!items.empty() && items.size() < worthThreads) {
    const std::vector<std::size_t> more = body(items.back());
    items.pop_back();
    items.insert(items.end(), more.begin(), more.end());
  }
  if (items.empty()) return;
  tbb::this_task_arena::isolate([&] {
    // Apart from the caller's context, whose cancellation would leave items undone without an exception.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    const auto spread = [&body](std::size_t item, tbb::feeder<std::size_t>& feeder) {
      for (const std::size_t next : body(item)) feeder.add(next);
    };
    tbb::parallel_for_each(items, spread, context);
  });
}

void throwIfCancelled(const std::function<bool()>& cancelled) {
  if (cancelled && cancelled()) throw Error(ErrorKind::Cancelled, "the work was cancelled");
}

}  // namespace brickshot
