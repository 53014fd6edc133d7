// Preloaded into a program, this prints after each parallel loop how long all of them have taken. The rest of its time
// is serial. Every release runs each loop through this one function of oneTBB, so any can be measured without being
// built again.

#include <dlfcn.h>
#include <tbb/task_arena.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <utility>

namespace {

long long nanosecondsNow() {
  return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): oneTBB's are single letters.
void tbb::detail::r1::isolate_within_arena(d1::delegate_base& loop, std::intptr_t isolation) {
  static const auto kOriginal = reinterpret_cast<decltype(&isolate_within_arena)>(
      ::dlsym(RTLD_NEXT, "_ZN3tbb6detail2r120isolate_within_arenaERNS0_2d113delegate_baseEl"));
  thread_local bool isWithin = ::gettid() != ::getpid();
  if (std::exchange(isWithin, true)) return kOriginal(loop, isolation);
  // oneTBB sets itself up before it calls this, so that counts as serial.
  auto timed = [&loop] {
    static long long earlier = 0;
    const long long begin = nanosecondsNow();
    loop();
    ::dprintf(STDERR_FILENO, "parallel %lld\n", earlier + nanosecondsNow() - begin);
    // Printing is no part of the program.
    earlier += nanosecondsNow() - begin;
  };
  d1::task_arena_function<decltype(timed), void> delegate(timed);
  kOriginal(delegate, isolation);
  isWithin = false;
}
