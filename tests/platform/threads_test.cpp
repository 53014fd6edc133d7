#include "platform/threads.hpp"

#include <atomic>
#include <chrono>
#include <latch>
#include <thread>

#include "helpers/catch.hpp"

namespace brickshot::test {
namespace {

int sharesOfWork() {
  std::atomic<int> shares = 0;
  platform::runOnThreads(1000, [&shares] { ++shares; });
  return shares;
}

}  // namespace

TEST_CASE("A thread count holds within its call, and the innermost wins", "[platform]") {
  CHECK(sharesOfWork() == platform::defaultThreadCount());
  platform::runWithThreads(5, [] {
    CHECK(sharesOfWork() == 5);
    platform::runWithThreads(1, [] { CHECK(sharesOfWork() == 1); });
    CHECK(sharesOfWork() == 5);
  });
  CHECK(sharesOfWork() == platform::defaultThreadCount());
}

TEST_CASE("One call's limit takes no thread from another", "[platform]") {
  std::latch limited(1);
  std::latch done(1);
  const std::jthread other([&] {
    platform::runWithThreads(1, [&] {
      limited.count_down();
      done.wait();
    });
  });
  limited.wait();
  std::atomic<int> arrived = 0;
  std::atomic<int> met = 0;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(60);
  platform::runWithThreads(3, [&] {
    platform::runOnThreads(3, [&] {
      ++arrived;
      while (arrived < 3 && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
      if (arrived == 3) ++met;
    });
  });
  done.count_down();
  CHECK(met == 3);
}

}  // namespace brickshot::test
