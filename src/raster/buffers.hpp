#pragma once

#include <cstdint>
#include <vector>

#include "raster/tile.hpp"

namespace brickshot::raster {

/// What one pixel's nearest surface is, clear or not.
struct SurfacePixel {
  /// Into the picture's pixels.
  std::size_t index;
  /// In LDU from the viewpoint's pivot, away from the eye.
  float z;
  /// In view space, towards the eye.
  vec3 normal;
  std::uint32_t paint;
};

/// The tile's pixels that have a surface on any sample.
std::vector<SurfacePixel> surfacePixelsOf(const Frame& frame, const Tile& tile);

}  // namespace brickshot::raster
