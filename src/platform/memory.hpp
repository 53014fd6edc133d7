#pragma once

#include <cstddef>
#include <filesystem>
#include <string_view>

namespace brickshot::platform {

/// A regular file's bytes, which are read from disk as they are touched.
class MappedFile {
 public:
  /// Throws Failure, or std::bad_alloc if there is no address space for it.
  explicit MappedFile(const std::filesystem::path& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] std::string_view bytes() const { return {static_cast<const char*>(start_), size_}; }

 private:
  void* start_ = nullptr;
  std::size_t size_ = 0;
};

/// Zeros, or throws std::bad_alloc. A large block is not touched: its pages come when they are first used.
void* allocateZeros(std::size_t bytes);
/// With the size that was allocated.
void freeZeros(void* memory, std::size_t bytes) noexcept;

}  // namespace brickshot::platform
