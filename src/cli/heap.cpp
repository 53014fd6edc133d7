#include "cli/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <memory>

namespace brickshot::cli {

#ifdef __GLIBC__

void keepFreedMemory() {
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  mallopt(M_TOP_PAD, 1 << 20);
}

void prepareHeapForOnePicture() {
  keepFreedMemory();
  // Growing the heap once, with a large pad, gives an address range to advise. Untouched, it costs nothing.
  constexpr std::size_t kHugePage = std::size_t{2} << 20U;
  mallopt(M_TOP_PAD, 96 << 20);
  char* const before = static_cast<char*>(sbrk(0));
  void* volatile block = std::malloc(kHugePage);
  std::free(block);
  mallopt(M_TOP_PAD, 1 << 20);
  // A single part never gets as far as the first huge page, which would take longer to clear than the part to load.
  void* start = before + kHugePage;
  const std::ptrdiff_t grown = static_cast<char*>(sbrk(0)) - static_cast<char*>(start);
  auto size = static_cast<std::size_t>(grown);
  if (grown > 0 && std::align(kHugePage, kHugePage, start, size) != nullptr)
    madvise(start, size / kHugePage * kHugePage, MADV_HUGEPAGE);
}

#else

void keepFreedMemory() {}
void prepareHeapForOnePicture() {}

#endif

}  // namespace brickshot::cli
