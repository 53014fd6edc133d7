#include "platform/head_start.hpp"

#include <atomic>
#include <chrono>
#include <thread>

#include "helpers/catch.hpp"
#include "platform/threads.hpp"

namespace brickshot::test {
namespace {

int processorsOfThisThread() {
  cpu_set_t allowed{};
  return ::sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? CPU_COUNT(&allowed) : 0;
}

}  // namespace

TEST_CASE("After a head start every thread takes part, and may run on every processor", "[platform]") {
  const int processors = processorsOfThisThread();
  { const platform::HeadStart headStart; }
  const int threads = platform::defaultThreadCount();
  std::atomic<int> arrived = 0;
  std::atomic<int> unbound = 0;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(60);
  platform::runOnThreads(1000, [&] {
    ++arrived;
    while (arrived < threads && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
    if (arrived == threads && processorsOfThisThread() == processors) ++unbound;
  });
  CHECK(unbound == threads);
}

}  // namespace brickshot::test
