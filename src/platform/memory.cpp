#include "platform/memory.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <limits>
#include <memory>
#include <new>
#include <optional>

#include "platform/failure.hpp"
#include "platform/files.hpp"

namespace brickshot::platform {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20U;
constexpr std::size_t kLeastMappedBytes = 2 * kHugePage;

std::size_t inWholeHugePages(std::size_t bytes) {
  return (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

}  // namespace

MappedFile::MappedFile(const std::filesystem::path& path) {
  const std::optional<InputFile> file = InputFile::openRegular(path.c_str());
  std::error_code ignored;
  if (!file) throw Failure(std::filesystem::exists(path, ignored) ? ESPIPE : ENOENT);
  size_ = file->size().value_or(0);
  if (size_ == 0) return;
  start_ = ::mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, file->descriptor(), 0);
  if (start_ != MAP_FAILED) return;
  if (errno == ENOMEM) throw std::bad_alloc();
  throw Failure(errno);
}

MappedFile::~MappedFile() {
  if (size_ > 0) ::munmap(start_, size_);
}

// A large block lies on transparent huge pages of its own, since faulting 4 KiB at a time costs more than drawing a
// simple picture. The threads that draw then fault them in side by side.
void* allocateZeros(std::size_t bytes) {
  if (bytes < kLeastMappedBytes) {
    void* memory = std::calloc(std::max<std::size_t>(bytes, 1), 1);
    if (memory == nullptr) throw std::bad_alloc();
    return memory;
  }
  if (bytes > std::numeric_limits<std::size_t>::max() / 2) throw std::bad_alloc();
  const std::size_t kept = inWholeHugePages(bytes);
  std::size_t room = kept + kHugePage;
  void* const mapped = ::mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  void* block = mapped;
  std::align(kHugePage, kept, block, room);
  if (block != mapped) ::munmap(mapped, kept + kHugePage - room);
  ::munmap(static_cast<char*>(block) + kept, room - kept);
  ::madvise(block, kept, MADV_HUGEPAGE);
  return block;
}

void freeZeros(void* memory, std::size_t bytes) noexcept {
  if (bytes < kLeastMappedBytes) {
    std::free(memory);
  } else {
    ::munmap(memory, inWholeHugePages(bytes));
  }
}

}  // namespace brickshot::platform
