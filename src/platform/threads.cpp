#include "platform/threads.hpp"

#include <pthread.h>
#include <sys/resource.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for_each.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <mutex>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "platform/quotas.hpp"

namespace brickshot::platform {
namespace {

/// Whether this thread is within runWithThreads.
thread_local bool hasChosenCount = false;

/// A child of fork has none of the pool's threads, and any lock that one of them held stays shut. So once this has been
/// asked, it is false in all later children, and they work on the calling thread alone.
bool mayUsePool() {
  static bool isInherited = false;
  [[maybe_unused]] static const int kWatching = ::pthread_atfork(nullptr, nullptr, [] { isInherited = true; });
  return !isInherited;
}

/// oneTBB ends the process if it cannot start a thread. `ulimit -u` counts all of a user's threads, so where it is low,
/// only trying tells how many are left.
int threadsThatStart(int wanted) {
  constexpr rlim_t kAmpleThreads = 2048;
  rlimit limit{};
  if (::getrlimit(RLIMIT_NPROC, &limit) != 0 || limit.rlim_cur >= kAmpleThreads) return wanted;
  std::mutex gate;
  std::vector<std::jthread> started;
  const std::lock_guard closed(gate);
  try {
    while (std::ssize(started) < wanted) started.emplace_back([&gate] { const std::lock_guard passing(gate); });
  } catch (const std::system_error&) {
    // The user's other processes may need some too.
    return 1 + static_cast<int>(started.size() / 2);
  }
  return wanted;
}

/// oneTBB's own default knows the affinity mask, but not the other quotas. An arena that the caller made is left alone.
void runWithinQuotas(const std::function<void()>& work) {
  const bool isWorker = tbb::this_task_arena::current_thread_index() > 0;
  const int allowed = tbb::this_task_arena::max_concurrency();
  const bool isDefault = !hasChosenCount && !isWorker && allowed == tbb::info::default_concurrency();
  // Isolation keeps a waiting thread from taking up an unrelated outer job, which would delay this one.
  const auto isolated = [&work] { tbb::this_task_arena::isolate(work); };
  if (isDefault && defaultThreadCount() < allowed) {
    runWithThreads(defaultThreadCount(), isolated);
  } else {
    isolated();
  }
}

}  // namespace

int defaultThreadCount() {
  static const int count = threadsThatStart(threadsWorthStarting(currentQuotas()));
  return count;
}

int affordableThreadCount(int wanted) {
  if (wanted <= 1) return 1;
  if (wanted <= defaultThreadCount()) return wanted;
  return std::max(defaultThreadCount(), threadsThatStart(threadsThatFit(wanted, currentQuotas())));
}

void runWithThreads(int count, const std::function<void()>& work) {
  if (!mayUsePool()) return work();
  count = affordableThreadCount(count);
  // The pool has a thread for each processor unless it is given leave to grow. That takes threads from nobody.
  std::optional<tbb::global_control> largerPool;
  if (count > tbb::info::default_concurrency())
    largerPool.emplace(tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(count));
  tbb::task_arena(count).execute([&work] {
    struct Choice {
      bool before = std::exchange(hasChosenCount, true);
      ~Choice() { hasChosenCount = before; }
    } const choice;
    work();
  });
}

void runOnThreads(std::size_t most, const std::function<void()>& work) {
  if (!mayUsePool()) return work();
  runWithinQuotas([&] {
    const auto threads = std::min(most, static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()));
    tbb::task_group group;
    for (std::size_t helper = 1; helper < threads; ++helper) group.run([&work] { work(); });
    work();
    group.wait();
  });
}

void spreadOverThreads(std::size_t count, const std::function<std::size_t()>& body) {
  if (!mayUsePool()) {
    while (count > 0) count += body() - 1;
    return;
  }
  runWithinQuotas([&] {
    // Apart from the caller's context, whose cancellation would leave calls undone without an exception.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    const auto spread = [&body](char /*call*/, tbb::feeder<char>& feeder) {
      for (std::size_t more = body(); more > 0; --more) feeder.add({});
    };
    tbb::parallel_for_each(std::vector<char>(count), spread, context);
  });
}

}  // namespace brickshot::platform
