#include "platform/memory.hpp"

#include <sys/mman.h>

#include <cerrno>
#include <cstring>
#include <memory>
#include <new>
#include <optional>

#include "platform/failure.hpp"
#include "platform/files.hpp"

namespace brickshot::platform {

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

// The pages are handed back instead of written. The threads that draw then fault them in side by side, and as
// transparent huge pages, since doing so 4 KiB at a time costs more than drawing a simple picture.
void clearMemory(void* memory, std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20U;
  void* inner = memory;
  std::size_t innerBytes = bytes;
  if (bytes >= 2 * kHugePage && std::align(kHugePage, kHugePage, inner, innerBytes) != nullptr) {
    const std::size_t whole = innerBytes / kHugePage * kHugePage;
    if (::madvise(inner, whole, MADV_DONTNEED) == 0) {
      ::madvise(inner, whole, MADV_HUGEPAGE);
      std::memset(static_cast<char*>(inner) + whole, 0, innerBytes - whole);
      bytes -= innerBytes;
    }
  }
  std::memset(memory, 0, bytes);
}

}  // namespace brickshot::platform
