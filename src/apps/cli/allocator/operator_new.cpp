// mimalloc replaces these too, but built as C, as in Debian 12, it aborts in silence when memory runs out and never
// sees the new-handler. Its operators for deleting, and those that return null, serve as they are.

#include <mimalloc.h>

#include <cstddef>
#include <new>

namespace {

void* orThrow(void* memory) {
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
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
