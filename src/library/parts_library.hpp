#pragma once

#include <atomic>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "brickshot/limits.hpp"
#include "ldraw/file.hpp"
#include "library/color_table.hpp"
#include "library/folders.hpp"
#include "library/zip_archive.hpp"
#include "support/cache.hpp"

namespace brickshot::library {

/// The sentence that tells a user without a library how to get one.
extern const char* const kWhereToGetALibrary;

/// The library's roots, its colours, and the cache of what is made from them alone. Thread-safe.
class PartsLibrary {
 public:
  struct Stored {
    std::string bytes;
    /// Its name within the library, such as "parts/3001.dat".
    std::string label;
    ldraw::FileKind kind = ldraw::FileKind::Model;
  };

  /// Throws Error if a root or the colour table cannot be read.
  PartsLibrary(const std::vector<std::filesystem::path>& roots, const std::filesystem::path& colorTable,
               std::uint64_t cacheBytes);

  [[nodiscard]] bool empty() const { return roots_.empty(); }
  [[nodiscard]] const ColorTable& colors() const { return colors_; }
  [[nodiscard]] Cache& cache() const { return cache_; }
  [[nodiscard]] Folders folders() const { return Folders(listings_); }

  /// A name that could lead outside the library finds nothing. With `onlyFirst`, no more than that many bytes are read.
  [[nodiscard]] std::optional<Stored> read(const std::string& key, const Limits& limits, const Folders& folders,
                                           std::optional<std::size_t> onlyFirst = std::nullopt) const;
  /// Tells that many files are about to be read, so that no time is lost in finding that out.
  void expectManyReads() const { failedOpens_ = kFailedOpensBeforeListing; }
  /// Whether files are looked up in this folder on disk anyway, before any other folder of parts.
  [[nodiscard]] bool isFirstPartsFolder(const std::string& folder) const;
  [[nodiscard]] std::vector<std::string> partNames() const;

 private:
  /// A folder that names are looked up in.
  struct Shelf {
    /// On disk, or a prefix of keys in a zip file. Ends in a slash unless it is empty.
    std::string path;
    std::string label;
    ldraw::FileKind kind;
  };
  struct Root {
    std::unique_ptr<ZipArchive> zip;
    std::vector<Shelf> shelves;
  };

  [[nodiscard]] static Root openRoot(const std::filesystem::path& path, const Folders& folders);
  [[nodiscard]] std::optional<Stored> readFrom(const Root& root, const std::string& key, const Limits& limits,
                                               const Folders& folders, std::optional<std::size_t> onlyFirst) const;
  [[nodiscard]] bool isWorthOpening(const Shelf& shelf, const std::string& key, const Folders& folders) const;
  [[nodiscard]] ColorTable readColors(const std::filesystem::path& colorTable, const Folders& folders) const;

  /// Each part and subpart is first looked for among the primitives. A part needs a few, and a model hundreds.
  static constexpr std::uint32_t kFailedOpensBeforeListing = 16;
  static constexpr std::uint64_t kListingBytes = std::uint64_t{32} << 20U;

  mutable Cache listings_{kListingBytes};
  mutable std::atomic<std::uint32_t> failedOpens_ = 0;
  std::vector<Root> roots_;
  ColorTable colors_{{}};
  mutable Cache cache_;
};

}  // namespace brickshot::library
