#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <vector>

namespace brickshot::batch {

/// Finds a hash that occurs twice among any number of them, in bounded memory: the rest goes to a temporary file.
class RepeatFinder {
 public:
  /// About `capacity` hashes are held at once.
  explicit RepeatFinder(std::size_t capacity = std::size_t{1} << 22U) : capacity_(capacity) {}

  /// Throws Error if the temporary file cannot be written.
  void add(std::uint64_t hash);
  /// True once a repeat has turned up, after which more hashes make no difference.
  [[nodiscard]] bool foundEarly() const { return repeat_.has_value(); }
  /// A repeated hash, if there is one. Call it once, after the last `add`.
  std::optional<std::uint64_t> finish();

 private:
  struct CloseFile {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  void searchHeld();
  void spill();

  std::size_t capacity_;
  std::vector<std::uint64_t> held_;
  std::unique_ptr<std::FILE, CloseFile> spilled_;
  std::uint64_t spills_ = 0;
  std::optional<std::uint64_t> repeat_;
};

}  // namespace brickshot::batch
