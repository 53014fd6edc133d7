// mimalloc replaces these too, but built as C, as in Debian 12, it aborts in silence when memory runs out and never
// sees the new-handler. Its operators for deleting, and those that return null, serve as they are.

#include <mimalloc.h>

#include <cerrno>
#include <cstddef>
#include <cstdlib>
#include <new>

#include "apps/common/exhaustion.hpp"

namespace {

void* orThrow(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

/// Where there is no room for mimalloc's first segment, the constructors that run before main fail already.
[[gnu::constructor(101)]] void reportEarlyExhaustion() {
  brickshot::reportExhaustion(program_invocation_short_name, EXIT_FAILURE);
}

}  // namespace

void* operator new(std::size_t bytes) {
  return orThrow(mi_malloc(bytes));
}

void* operator new[](std::size_t bytes) {
  return orThrow(mi_malloc(bytes));
}

void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return orThrow(mi_malloc_aligned(bytes, static_cast<std::size_t>(alignment)));
}

void* operator new[](std::size_t bytes, std::align_val_t alignment) {
  return orThrow(mi_malloc_aligned(bytes, static_cast<std::size_t>(alignment)));
}
