#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace brickshot {

/// The number in the first `size` bytes, which must be there.
inline std::uint32_t readBigEndian(std::string_view bytes, std::size_t size = 4) {
  std::uint32_t value = 0;
  for (const char byte : bytes.substr(0, size)) value = value << 8U | static_cast<unsigned char>(byte);
  return value;
}

/// The lowest `size` bytes of the number.
inline std::string bigEndian(std::uint32_t value, std::size_t size = 4) {
  std::string bytes;
  while (size-- > 0) bytes += static_cast<char>(value >> (8 * size));
  return bytes;
}

}  // namespace brickshot
