#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ldraw/budget.hpp"

namespace brickshot::library {

/// A little-endian number of the zip format. It must lie within the bytes.
template <class Number>
Number zipField(std::string_view bytes, std::size_t at) {
  std::uint64_t value = 0;
  for (std::size_t index = 0; index < sizeof(Number); ++index)
    value |= std::uint64_t{static_cast<unsigned char>(bytes[at + index])} << (8 * index);
  return static_cast<Number>(value);
}

struct ZipEntry {
  /// In UTF-8.
  std::string name;
  std::uint64_t size = 0;
  std::uint64_t packedSize = 0;
  /// Of its local header, from the start of the file.
  std::uint64_t offset = 0;
  std::uint32_t checksum = 0;
  std::uint16_t method = 0;
  bool encrypted = false;
  /// The last byte of an encrypted entry's header, under the right password.
  std::uint8_t passwordCheck = 0;
};

/// The central directory of a zip file (PKWARE's APPNOTE.TXT, 4.3.12 to 4.3.16 and 4.5.3), without folders and the
/// "._" files that macOS adds. A library has tens of thousands of entries and a picture needs a dozen, so opening only
/// notes where each lies.
class ZipDirectory {
 public:
  /// The bytes must outlive it. Throws Error if they are no zip file, or past the budget, if any.
  ZipDirectory(std::string_view file, const std::string& label, ldraw::Budget* budget);

  [[nodiscard]] std::size_t size() const { return records_.size(); }
  [[nodiscard]] ZipEntry entry(std::size_t index) const;
  /// The name's bytes as they are stored, which costs nothing.
  [[nodiscard]] std::string_view storedName(std::size_t index) const;
  /// The first entry with this nameKey.
  [[nodiscard]] std::optional<ZipEntry> find(std::string_view key) const;

 private:
  struct Record {
    /// Into `directory_`.
    std::uint32_t offset = 0;
    /// 1 + the index of the record before it in its bucket, or 0.
    std::uint32_t previous = 0;
  };

  void add(std::size_t offset);
  [[nodiscard]] std::string nameOf(std::size_t index) const;

  std::string_view directory_;
  /// The bytes that stand before the archive, as in a self-extracting one.
  std::uint64_t preamble_ = 0;
  std::vector<Record> records_;
  /// By the hash of a name's last segment: 1 + the index of the last record with it, or 0.
  std::vector<std::uint32_t> buckets_;
};

}  // namespace brickshot::library
