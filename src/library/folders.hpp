#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "library/folder_index.hpp"
#include "support/cache.hpp"

namespace brickshot::library {

/// Finds files on disk whatever the case of their names. It looks at each folder once, so each task makes its own.
/// Thread-safe.
class Folders {
 public:
  /// Listings pass from task to task through `shared`, for as long as their folders do not change.
  explicit Folders(Cache& shared) : shared_(shared) {}

  /// Empty for what is not a folder, or is not ours to read. Any other failure throws Error, and is not remembered.
  [[nodiscard]] std::shared_ptr<const FolderIndex> list(const std::string& folder) const;
  /// Like list, for one who can do without and would rather not wait for another thread.
  void listUnlessBusy(const std::string& folder) const;
  /// The path of what `key` names below the folder.
  [[nodiscard]] std::optional<std::string> resolve(std::string folder, std::string_view key) const;
  /// False if the folder has been listed already, and lacks the first segment of `key`.
  [[nodiscard]] bool mayHold(const std::string& folder, std::string_view key) const;

 private:
  /// The caller holds `listingMutex_`.
  std::shared_ptr<const FolderIndex> listOnce(const std::string& folder) const;
  [[nodiscard]] std::shared_ptr<const FolderIndex> listAsItIsNow(const std::string& folder) const;

  static constexpr std::uint64_t kBytesKeptByTask = std::uint64_t{128} << 20U;

  Cache& shared_;
  mutable std::mutex listingMutex_;
  mutable Cache byPath_{kBytesKeptByTask};
};

}  // namespace brickshot::library
