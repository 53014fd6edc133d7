#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace brickshot {

/// Like Rgba, with 16 bits a channel.
struct DeepRgba {
  std::uint16_t r = 0;
  std::uint16_t g = 0;
  std::uint16_t b = 0;
  std::uint16_t a = 0;
  friend bool operator==(DeepRgba, DeepRgba) = default;
};

/// Rows of pixels from top to bottom.
struct DeepImage {
  int width = 0;
  int height = 0;
  std::vector<DeepRgba> pixels;
};

/// Whether this is a PNG of 16 bits a channel, of which decodePng would drop the lower 8.
bool isDeepPng(std::string_view bytes);

/// Like decodePng. Lower depths are scaled up, so that white stays white.
DeepImage decodeDeepPng(std::string_view bytes, std::uint64_t maxPixels);

}  // namespace brickshot
