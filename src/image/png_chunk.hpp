#pragma once

#include <libdeflate.h>

#include <cassert>
#include <string>
#include <string_view>

#include "image/big_endian.hpp"

namespace brickshot {

/// A chunk with its length and checksum.
inline std::string pngChunk(std::string_view type, std::string_view data = {}) {
  assert(type.size() == 4 && data.size() <= INT32_MAX);
  std::string chunk = bigEndian(static_cast<std::uint32_t>(data.size()));
  chunk.append(type).append(data);
  return chunk += bigEndian(libdeflate_crc32(0, chunk.data() + 4, chunk.size() - 4));
}

}  // namespace brickshot
