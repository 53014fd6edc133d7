#include "support/parallel.hpp"

#include <atomic>
#include <exception>
#include <mutex>

#include "brickshot/diagnostics.hpp"
#include "platform/threads.hpp"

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
  platform::runOnThreads(count, drain);
  if (failure) std::rethrow_exception(failure);
}

void parallelSpread(std::vector<std::size_t> items, std::size_t worthThreads,
                    const std::function<std::vector<std::size_t>(std::size_t)>& body) {
  while (!items.empty() && items.size() < worthThreads) {
    const std::vector<std::size_t> more = body(items.back());
    items.pop_back();
    items.insert(items.end(), more.begin(), more.end());
  }
  if (!items.empty()) platform::spreadOverThreads(items, body);
}

void throwIfCancelled(const std::function<bool()>& cancelled) {
  if (cancelled && cancelled()) throw Error(ErrorKind::Cancelled, "the work was cancelled");
}

}  // namespace brickshot
