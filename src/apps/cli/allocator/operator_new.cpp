// mimalloc replaces these too, but built as C, as in Debian 12, it aborts in silence when memory runs out and never
// sees the new-handler. Its operators for deleting, and those that return null, serve as they are.

#include <mimalloc.h>

#include <algorithm>
#include <array>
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

/// Between 16 and 128 KiB mimalloc has twelve sizes, and each thread takes 512 KiB for every one that it uses. On huge
/// pages all of that is resident, and most of it empty.
std::size_t inFewSizes(std::size_t bytes) {
  constexpr std::size_t kKibibyte = 1024;
  static constexpr std::array kSizes{24 * kKibibyte, 40 * kKibibyte, 64 * kKibibyte, 128 * kKibibyte};
  return bytes <= 16 * kKibibyte || bytes > kSizes.back() ? bytes : *std::ranges::lower_bound(kSizes, bytes);
}

void* allocateAligned(std::size_t bytes, std::size_t alignment) {
  // mimalloc adds room to align the block in, which must not take it to the next size.
  return orThrow(mi_malloc_aligned(inFewSizes(bytes + alignment) - alignment, alignment));
}

/// Where there is no room for mimalloc's first segment, the constructors that run before main fail already.
[[gnu::constructor(101)]] void reportEarlyExhaustion() {
  brickshot::reportExhaustion(program_invocation_short_name, EXIT_FAILURE);
}

}  // namespace

void* operator new(std::size_t bytes) {
  return orThrow(mi_malloc(inFewSizes(bytes)));
}

void* operator new[](std::size_t bytes) {
  return orThrow(mi_malloc(inFewSizes(bytes)));
}

void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return allocateAligned(bytes, static_cast<std::size_t>(alignment));
}

void* operator new[](std::size_t bytes, std::align_val_t alignment) {
  return allocateAligned(bytes, static_cast<std::size_t>(alignment));
}
