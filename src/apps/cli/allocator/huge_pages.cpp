// Linked into the short-lived programs along with mimalloc. In a virtual machine, faulting memory in 4 KiB at a time
// can take a third of a render, and the C library gives no way to put every thread's heap on huge pages.

#include <mimalloc.h>

namespace {

void chooseHugePages() {
  mi_option_set(mi_option_large_os_pages, 1);
  mi_option_set(mi_option_eager_commit_delay, 0);
}

// Shared libraries allocate as they start, which is before any constructor of the program's own.
[[gnu::used, gnu::section(".preinit_array")]] void (*const kBeforeLibrariesStart)() = chooseHugePages;

}  // namespace
