#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "image/deflate_block.hpp"

namespace brickshot {

/// Finds repeats in unfiltered RGBA lines of a PNG: LZ77 (Ziv and Lempel, 1977), in steps of whole pixels.
/// It is ours because libdeflate takes two to three times as long, and ISA-L writes other bytes on other processors.
/// docs/performance.md has the figures.
class PixelMatcher {
 public:
  /// Each line is a filter byte and `width` pixels.
  void findMatches(std::span<const std::uint8_t> lines, std::size_t width, DeflateBlock& block);

 private:
  /// Notes the pixel at `at`, and gives the distance to an earlier one that is the same, or 0. Reads two pixels.
  std::size_t distanceToLike(const std::uint8_t* text, std::size_t at);

  /// With the pixel at hand, the branch between a match and a literal need not wait for the text.
  struct Sighting {
    std::uint32_t pixel = 0;
    /// At first, farther from any place than the window is long.
    std::uint32_t at = 1U << 31U;
  };

  static constexpr unsigned kPixelHashBits = 11;
  static constexpr unsigned kPairHashBits = 12;
  /// By hash: where such a pixel, and such a pair of pixels, last began a match or a literal. The low bits of a
  /// pair's place are enough within the window, and keep the tables in the first cache.
  std::array<Sighting, 1U << kPixelHashBits> lastPixel_{};
  std::array<std::uint16_t, 1U << kPairHashBits> lastPair_{};
};

}  // namespace brickshot
