#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace brickshot {

struct PngSize {
  std::uint32_t width, height;
};

/// The size that a PNG's header claims, without decoding; nothing if the bytes do not begin like a PNG.
std::optional<PngSize> pngSize(std::string_view bytes);

}  // namespace brickshot
