#pragma once

#include <cstdint>
#include <string_view>

#include "brickshot/image.hpp"

// What all encoders have in common.
namespace brickshot {

/// Throws Error for an empty image, or one with a longer side than the format allows.
void requireEncodable(const Image& image, std::string_view format, int longestSide);

/// Throws Error unless it is from 1 to 100.
void requireQuality(int quality);

/// For formats without alpha.
inline Rgba overWhite(Rgba pixel) {
  const auto blend = [&](std::uint8_t value) {
    return static_cast<std::uint8_t>(255 - ((255 - value) * pixel.a + 127) / 255);
  };
  return {blend(pixel.r), blend(pixel.g), blend(pixel.b), 255};
}

}  // namespace brickshot
