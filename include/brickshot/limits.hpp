#pragma once

#include <cstdint>

namespace brickshot {

// The ranges of RenderOptions, which nothing raises.
constexpr int kLongestSide = 65535;
constexpr double kNarrowestFov = 0.001;
constexpr double kWidestFov = 170;
constexpr double kWidestLine = 64;
constexpr double kWidestSeam = 10;

/// Bounds on what one input may cost, far above real use. Each is checked before the memory or time is spent.
/// Passing one throws an Error of kind Limit that names the option which raises it.
struct Limits {
  /// Bytes in one file as it is stored.
  std::uint64_t fileBytes = std::uint64_t{64} << 20U;
  /// Bytes unpacked from a Studio archive in all, or from one entry of a zipped library.
  std::uint64_t unpackedBytes = std::uint64_t{128} << 20U;
  /// Levels of files that refer to files. Values above 5000 count as 5000.
  std::uint64_t nesting = 1000;
  /// Polygons, lines and references after flattening. Values above 2,000,000,000 count as that.
  std::uint64_t elements = 500'000'000;
  /// Polygons, lines and references held in memory, where each distinct part counts once.
  std::uint64_t meshElements = 10'000'000;
  /// Placed parts and submodels.
  std::uint64_t instances = 2'000'000;
  /// Pixels in all of a model's textures.
  std::uint64_t texturePixels = std::uint64_t{8192} * 8192;
  /// Pixels in the picture.
  std::uint64_t pixels = std::uint64_t{16384} * 16384;
};

}  // namespace brickshot
