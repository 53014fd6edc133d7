#pragma once

#include <compare>
#include <cstdint>
#include <filesystem>
#include <optional>

// What a path leads to, however it is spelt or linked.
namespace brickshot::guard {

struct FileId {
  std::uint64_t device = 0;
  std::uint64_t inode = 0;
  friend auto operator<=>(const FileId&, const FileId&) = default;
};

struct FileFacts {
  FileId id;
  bool isRegular = false;
  bool isFolder = false;
  /// It has other hard links.
  bool hasOtherNames = false;
  /// Nobody may write to it. This holds for the superuser too.
  bool isReadOnly = false;
  std::uint64_t size = 0;
};

/// Follows links. Nothing if there is nothing to be reached.
std::optional<FileFacts> factsOf(const std::filesystem::path& path);

/// The absolute path, without links, at which a write would land once its folders are made.
std::filesystem::path placeOf(const std::filesystem::path& path);

}  // namespace brickshot::guard
