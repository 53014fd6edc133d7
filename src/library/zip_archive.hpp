#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "library/zip_directory.hpp"
#include "platform/memory.hpp"

namespace brickshot::library {

/// A zip file, read in place. Any number of threads may read it at once.
class ZipArchive {
 public:
  static bool hasSignature(std::string_view bytes);

  /// Both throw Error if it is not a readable zip file. An empty password is none.
  ZipArchive(std::string bytes, std::string label, std::string password, ldraw::Budget& budget);
  explicit ZipArchive(const std::filesystem::path& path);
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;
  ~ZipArchive() = default;

  [[nodiscard]] const std::string& label() const { return label_; }
  [[nodiscard]] const ZipDirectory& directory() const { return directory_; }
  /// By nameKey.
  [[nodiscard]] std::optional<ZipEntry> find(std::string_view key) const { return directory_.find(key); }
  /// Never unpacks more than the entry's stated size. Throws Error if it is damaged, past `maxBytes`, packed by an
  /// unknown method, or encrypted with another password.
  [[nodiscard]] std::string read(const ZipEntry& entry, std::uint64_t maxBytes) const;
  /// Its first `count` bytes, or all if it has fewer. The checksum covers the whole, so a part goes unchecked.
  [[nodiscard]] std::string readStart(const ZipEntry& entry, std::size_t count, std::uint64_t maxBytes) const;

 private:
  std::string label_;
  std::string password_;
  /// One of these two holds the bytes.
  std::string owned_;
  std::unique_ptr<platform::MappedFile> mapped_;
  std::string_view bytes_;
  ZipDirectory directory_;
};

}  // namespace brickshot::library
