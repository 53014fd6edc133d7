#include "apps/common/exhaustion.hpp"

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <new>
#include <string_view>

namespace brickshot {
namespace {

/// Null if the program is ending for another cause.
const char* exhaustionInFlight() {
  if (!std::current_exception()) {
    // There may have been no memory for the exception itself. `volatile` keeps the compiler from assuming success.
    constexpr std::size_t kExceptionBytes = 256;
    void* volatile probe = std::malloc(kExceptionBytes);
    const bool lacksMemory = probe == nullptr;
    std::free(probe);
    return lacksMemory ? "out of memory" : nullptr;
  }
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return "out of memory";
  } catch (const std::exception& failure) {
    // oneTBB's threads start one another, and throw a plain runtime_error if they cannot.
    const bool lacksThread = std::string_view(failure.what()).starts_with("pthread_create");
    return lacksThread ? "out of memory or threads: cannot start a thread; ask for fewer" : nullptr;
  } catch (...) {
    return nullptr;
  }
}

}  // namespace

void reportExhaustion(const char* program, int status) {
  static const char* name = nullptr;
  static int exitStatus = 0;
  name = program;
  exitStatus = status;
  static const std::terminate_handler usual = std::set_terminate([] {
    // Several threads may fail at once, and the first speaks for all.
    static std::mutex first;
    first.lock();
    if (const char* cause = exhaustionInFlight()) {
      std::fprintf(stderr, "%s: error: %s\n", name, cause);
      std::_Exit(exitStatus);
    }
    usual();
  });
}

}  // namespace brickshot
