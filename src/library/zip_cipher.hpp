#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace brickshot::library {

/// The key stream of the zip format's traditional encryption (PKWARE's APPNOTE.TXT, 6.1), which Studio uses.
class ZipCipher {
 public:
  /// Random bytes that stand before an entry's data. The last tells most wrong passwords from the right one.
  static constexpr std::size_t kHeaderBytes = 12;

  explicit ZipCipher(std::string_view password) {
    for (const char byte : password) advance(byte);
  }

  char decrypt(char byte) {
    const std::uint32_t low = (keys_[2] & 0xFFFFU) | 2U;
    const auto plain = static_cast<char>(static_cast<unsigned char>(byte) ^ ((low * (low ^ 1U)) >> 8U));
    advance(plain);
    return plain;
  }

 private:
  static constexpr std::array<std::uint32_t, 256> kCrcTable = [] {
    std::array<std::uint32_t, 256> table{};
    for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
      table[byte] = byte;
      for (int bit = 0; bit < 8; ++bit) table[byte] = (table[byte] >> 1U) ^ ((table[byte] & 1U) * 0xEDB88320U);
    }
    return table;
  }();

  static std::uint32_t crcStep(std::uint32_t crc, std::uint32_t byte) {
    return kCrcTable[(crc ^ byte) & 0xFFU] ^ (crc >> 8U);
  }

  void advance(char plain) {
    keys_[0] = crcStep(keys_[0], static_cast<unsigned char>(plain));
    keys_[1] = (keys_[1] + (keys_[0] & 0xFFU)) * 134775813U + 1;
    keys_[2] = crcStep(keys_[2], keys_[1] >> 24U);
  }

  std::array<std::uint32_t, 3> keys_{305419896, 591751049, 878082192};
};

}  // namespace brickshot::library
