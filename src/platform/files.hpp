#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string_view>

#include "platform/descriptor.hpp"

// Reading and writing files. Everything here throws Failure.
namespace brickshot::platform {

class InputFile {
 public:
  /// Any kind of file. For a named pipe, it waits for a writer.
  static InputFile open(const char* path);
  /// Nothing if there is no regular file at that path.
  static std::optional<InputFile> openRegular(const char* path);
  static InputFile standardInput();

  /// Known for a regular file only.
  [[nodiscard]] std::optional<std::uint64_t> size() const { return size_; }
  /// Returns how much it read, which is 0 only at the end.
  [[nodiscard]] std::size_t read(std::span<char> buffer) const;
  [[nodiscard]] int descriptor() const { return descriptor_.get(); }

 private:
  explicit InputFile(Descriptor descriptor);

  Descriptor descriptor_;
  std::optional<std::uint64_t> size_;
};

/// Hands a file's bytes, piece by piece, to the function that it is given.
using Producer = std::function<void(const std::function<void(std::string_view)>&)>;

/// Writes a regular file whole or not at all, making its folder if need be. A device or pipe is written as it goes.
void writeFile(const std::filesystem::path& path, const Producer& produce);
void writeStandardOutput(const Producer& produce);
void writeStandardError(const Producer& produce);

}  // namespace brickshot::platform
