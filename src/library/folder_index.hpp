#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace brickshot::library {

/// The names in a folder, by nameKey. Of names that differ only in case, the last in byte order stands. It has no node
/// for each name, since one missing file makes it take in the library's 20,000 parts.
class FolderIndex {
 public:
  FolderIndex() : FolderIndex(std::vector<std::string>()) {}
  explicit FolderIndex(std::vector<std::string> names);

  /// The name on disk, or null.
  [[nodiscard]] const std::string* find(std::string_view key) const;
  [[nodiscard]] bool contains(std::string_view key) const { return find(key) != nullptr; }
  /// All names on disk, in no order, even those that differ from another only in case.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::uint64_t memoryBytes() const;

 private:
  static constexpr std::uint32_t kFree = ~0U;
  struct Slot {
    std::uint32_t hash = 0;
    /// Into `names_`.
    std::uint32_t name = kFree;
  };

  /// The key's slot, or the free one in which it belongs.
  [[nodiscard]] std::size_t placeOf(std::string_view key, std::uint32_t hash) const;

  std::vector<std::string> names_;
  /// Open addressing, at most half full.
  std::vector<Slot> slots_;
};

}  // namespace brickshot::library
