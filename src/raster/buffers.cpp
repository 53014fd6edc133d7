#include "raster/buffers.hpp"

#include <algorithm>

namespace brickshot::raster {
namespace {

struct SampleOfTile {
  float depth = kFarDepth;
  bool isClear = false;
  std::size_t group = 0;
  std::size_t lane = 0;
  /// In cells from the tile's corner.
  vec2 position{};
};

SampleOfTile nearestAtSample(const Frame& frame, const Tile& tile, glm::ivec2 cell, int sample) {
  const std::size_t group = Tile::groupAt(cell.x / 2, cell.y);
  const auto lane = static_cast<std::size_t>(cell.x % 2) * kCellSamples + static_cast<std::size_t>(sample);
  const float clearDepth = tile.layers.nearestOver(group, lane);
  const bool isClear = clearDepth > kFarDepth;
  return {isClear ? clearDepth : tile.opaque[group].depth[lane], isClear, group, lane,
          vec2(cell.x / 2 * 2, cell.y) + vec2(frame.sampleCellX[lane], frame.sampleCellY[lane])};
}

SampleOfTile nearestInPixel(const Frame& frame, const Tile& tile, glm::ivec2 pixel) {
  if (frame.pass.samples == 1) return nearestAtSample(frame, tile, pixel / 2, pixel.y % 2 * 2 + pixel.x % 2);
  const auto cells = static_cast<int>(frame.cellsPerPixel);
  SampleOfTile nearest;
  for (int sample = 0; sample < frame.pass.samples; ++sample) {
    const SampleOfTile own =
        nearestAtSample(frame, tile, pixel * cells + glm::ivec2(sample / 4 % 2, sample / 8), sample % 4);
    if (own.depth > nearest.depth) nearest = own;
  }
  return nearest;
}

}  // namespace

std::vector<SurfacePixel> surfacePixelsOf(const Frame& frame, const Tile& tile) {
  const Pass& pass = frame.pass;
  const glm::ivec2 corner(vec2(tile.corner) / frame.cellsPerPixel);
  const glm::ivec2 size =
      glm::min(glm::ivec2(vec2(tile.size) / frame.cellsPerPixel), glm::ivec2(pass.width, pass.height) - corner);
  constexpr float kMostChangeInPixels = 4;
  const float mostChange = kMostChangeInPixels * frame.cellsPerPixel;
  std::vector<SurfacePixel> pixels;
  pixels.reserve(static_cast<std::size_t>(size.x) * static_cast<std::size_t>(size.y));
  Surfaces clear{};
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      const SampleOfTile sample = nearestInPixel(frame, tile, {x, y});
      if (sample.depth == kFarDepth) continue;
      const Surfaces& surfaces =
          sample.isClear ? (clear = tile.layers.over(sample.group, 0)) : tile.opaque[sample.group];
      // The surface is carried on to the pixel's middle, but not far where it is seen edge-on.
      const float change =
          glm::dot(surfaces.slopeAt(sample.lane), (vec2(x, y) + 0.5F) * frame.cellsPerPixel - sample.position);
      const float depth = sample.depth + std::clamp(change, -mostChange, mostChange);
      const vec3 normal = scene::unpackNormal(surfaces.normal[sample.lane]);
      pixels.push_back({static_cast<std::size_t>(corner.y + y) * static_cast<std::size_t>(pass.width) +
                            static_cast<std::size_t>(corner.x + x),
                        static_cast<float>(-depth / frame.magnification(depth) / frame.cellsPerUnit),
                        unitOrZero(normal), static_cast<std::uint32_t>(surfaces.paint[sample.lane])});
    }
  }
  return pixels;
}

}  // namespace brickshot::raster
