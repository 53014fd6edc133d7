#pragma once

#include <libdeflate.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Header-only, as the fuzz targets use it without the other helpers.
namespace brickshot::test {

struct ZipMember {
  std::string name;
  std::string bytes;
  /// Only says so: the bytes stay as they are.
  bool encrypted = false;
  /// The unpacked size that the archive claims, if it is to lie.
  std::optional<std::uint32_t> statedSize = {};
};

inline std::string littleEndian(std::size_t value, unsigned byteCount) {
  std::string bytes;
  for (unsigned index = 0; index < byteCount; ++index) bytes += static_cast<char>(value >> (8 * index));
  return bytes;
}

inline std::string deflated(std::string_view bytes) {
  libdeflate_compressor* compressor = libdeflate_alloc_compressor(1);
  std::string packed(libdeflate_deflate_compress_bound(compressor, bytes.size()), '\0');
  packed.resize(libdeflate_deflate_compress(compressor, bytes.data(), bytes.size(), packed.data(), packed.size()));
  libdeflate_free_compressor(compressor);
  return packed;
}

inline std::string buildZip(const std::vector<ZipMember>& members) {
  std::string body;
  std::string directory;
  for (const ZipMember& member : members) {
    const std::string packed = deflated(member.bytes);
    // Version, flags, method, time and date, checksum, both sizes, and the lengths of the name and the extra field.
    const std::string facts =
        littleEndian(20, 2) + littleEndian(member.encrypted ? 1 : 0, 2) + littleEndian(8, 2) + littleEndian(0, 4) +
        littleEndian(libdeflate_crc32(0, member.bytes.data(), member.bytes.size()), 4) +
        littleEndian(packed.size(), 4) + littleEndian(member.statedSize.value_or(member.bytes.size()), 4) +
        littleEndian(member.name.size(), 2) + littleEndian(0, 2);
    directory.append("PK\1\2").append(littleEndian(20, 2)).append(facts).append(10, '\0');
    directory.append(littleEndian(body.size(), 4)).append(member.name);
    body.append("PK\3\4").append(facts).append(member.name).append(packed);
  }
  return body + directory + "PK\5\6" + littleEndian(0, 4) + littleEndian(members.size(), 2) +
         littleEndian(members.size(), 2) + littleEndian(directory.size(), 4) + littleEndian(body.size(), 4) +
         littleEndian(0, 2);
}

inline std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t index = 0; index < group.size(); ++index)
      bits |= std::uint32_t{static_cast<unsigned char>(group[index])} << (16 - 8 * index);
    for (std::size_t index = 0; index < 4; ++index)
      text += index <= group.size() ? kDigits[(bits >> (18 - 6 * index)) & 63U] : '=';
  }
  return text;
}

/// An MPD block that holds these bytes.
inline std::string dataBlock(const std::string& name, std::string_view bytes) {
  constexpr std::size_t kBytesPerLine = 60;
  std::string text = "0 !DATA " + name;
  for (std::size_t at = 0; at < bytes.size(); at += kBytesPerLine)
    text += "\n0 !: " + base64(bytes.substr(at, kBytesPerLine));
  return text + '\n';
}

}  // namespace brickshot::test
