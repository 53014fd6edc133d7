#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "support/cache.hpp"

namespace brickshot::ldraw {

/// Finds files on disk whatever the case of their names. It lists a folder once for each time that it changes.
class Folders {
 public:
  /// The names on disk, by nameKey. Of names that differ only in case, the last in byte order stands.
  using Listing = std::unordered_map<std::string, std::string>;

  /// Empty for what is not a readable folder.
  [[nodiscard]] std::shared_ptr<const Listing> list(const std::string& folder) const;
  /// The path of what `key` names below the folder.
  [[nodiscard]] std::optional<std::string> resolve(std::string folder, std::string_view key) const;

 private:
  mutable Cache listings_{std::uint64_t{32} << 20U};
};

}  // namespace brickshot::ldraw
