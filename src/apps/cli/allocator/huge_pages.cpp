// Linked into the short-lived programs along with mimalloc. In a virtual machine, faulting memory in 4 KiB at a time
// can take a third of a render, so the heap should lie on transparent huge pages.
//
// Since 2.1.9 mimalloc asks for them by itself. Older ones do so only under the option large_os_pages, which first
// tries MAP_HUGETLB: a container that touches such a page past its quota is killed. So they are handed an arena
// instead.

#include <mimalloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <cstddef>
#include <memory>
#include <string_view>

namespace {

#if MI_MALLOC_VERSION < 219

/// mimalloc gives each thread segments of its own, of this size and alignment at most.
constexpr std::size_t kSegmentBytes = std::size_t{64} << 20U;
/// A thread with a segment here holds at least 2 MiB. Those that come too late get small pages, and hold what they use.
constexpr std::size_t kArenaBytes = std::size_t{256} << 20U;

/// Whether a variable of mimalloc's is set, other than those that only make it report.
bool userTunesAllocator(char** environment) {
  for (; *environment != nullptr; ++environment) {
    const std::string_view setting = *environment;
    if (setting.starts_with("MIMALLOC_SHOW_") || setting.starts_with("MIMALLOC_VERBOSE=")) continue;
    if (setting.starts_with("MIMALLOC_") || setting.starts_with("mimalloc_")) return true;
  }
  return false;
}

bool isLimited(decltype(RLIMIT_AS) resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

void offerHugePages(int /*argc*/, char** /*argv*/, char** environment) {
  if (userTunesAllocator(environment) || isLimited(RLIMIT_AS) || isLimited(RLIMIT_DATA)) return;
  std::size_t bytes = kArenaBytes + kSegmentBytes;
  void* arena = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (arena == MAP_FAILED || std::align(kSegmentBytes, kArenaBytes, arena, bytes) == nullptr) return;
  madvise(arena, kArenaBytes, MADV_HUGEPAGE);
  mi_manage_os_memory(arena, kArenaBytes, /*is_committed=*/true, /*is_large=*/false, /*is_zero=*/true,
                      /*numa_node=*/-1);
}

// Shared libraries allocate as they start, which is before any constructor of the program's own.
[[gnu::used, gnu::section(".preinit_array")]] void (*const kBeforeLibrariesStart)(int, char**, char**) = offerHugePages;

#endif

}  // namespace
