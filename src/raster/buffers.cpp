#include "raster/buffers.hpp"

#include <algorithm>

#include "raster/rasterizer.hpp"

namespace brickshot::raster {
namespace {

struct SampleOfTile {
  const Surfaces* surfaces = nullptr;
  std::size_t lane = 0;
  /// In cells from the tile's corner.
  vec2 position{};

  [[nodiscard]] float depth() const { return surfaces != nullptr ? surfaces->depth[lane] : kFarDepth; }
};

SampleOfTile nearestAtSample(const Frame& frame, const Tile& tile, glm::ivec2 cell, int sample) {
  const std::size_t group = Tile::groupAt(cell.x / 2, cell.y);
  const auto lane = static_cast<std::size_t>(cell.x % 2) * 4 + static_cast<std::size_t>(sample);
  const Surfaces* surfaces = &tile.opaque[group];
  if (tile.layerCounts[group] != 0 && tile.layerOf(group, 0).depth[lane] > kFarDepth)
    surfaces = &tile.layerOf(group, 0);
  return {surfaces, lane, vec2(cell.x / 2 * 2, cell.y) + vec2(frame.sampleX[lane], frame.sampleY[lane]) / 8.0F};
}

SampleOfTile nearestInPixel(const Frame& frame, const Tile& tile, glm::ivec2 pixel) {
  if (frame.options.samples == 1) return nearestAtSample(frame, tile, pixel / 2, pixel.y % 2 * 2 + pixel.x % 2);
  const auto cells = static_cast<int>(frame.cellsPerPixel);
  SampleOfTile nearest;
  for (int sample = 0; sample < frame.options.samples; ++sample) {
    const SampleOfTile own =
        nearestAtSample(frame, tile, pixel * cells + glm::ivec2(sample / 4 % 2, sample / 8), sample % 4);
    if (own.depth() > nearest.depth()) nearest = own;
  }
  return nearest;
}

}  // namespace

std::vector<SurfacePixel> surfacePixelsOf(const Frame& frame, const Tile& tile) {
  const RenderOptions& options = frame.options;
  const glm::ivec2 corner(vec2(tile.corner) / frame.cellsPerPixel);
  const glm::ivec2 size =
      glm::min(glm::ivec2(vec2(tile.size) / frame.cellsPerPixel), glm::ivec2(options.width, options.height) - corner);
  std::vector<SurfacePixel> pixels;
  pixels.reserve(static_cast<std::size_t>(size.x) * static_cast<std::size_t>(size.y));
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      const SampleOfTile sample = nearestInPixel(frame, tile, {x, y});
      if (sample.depth() == kFarDepth) continue;
      // The surface is carried on to the pixel's middle, but not far where it is seen edge-on.
      const float change =
          glm::dot(sample.surfaces->slopeAt(sample.lane), (vec2(x, y) + 0.5F) * frame.cellsPerPixel - sample.position);
      const float depth = sample.depth() + std::clamp(change, -4 * frame.cellsPerPixel, 4 * frame.cellsPerPixel);
      const std::int32_t packed = sample.surfaces->normal[sample.lane];
      const vec3 normal = vec3(packed & 0x3FF, packed >> 10 & 0x3FF, packed >> 20 & 0x3FF) - 512.0F;
      pixels.push_back({static_cast<std::size_t>(corner.y + y) * static_cast<std::size_t>(options.width) +
                            static_cast<std::size_t>(corner.x + x),
                        static_cast<float>(-depth / frame.magnification(depth) / frame.cellsPerUnit),
                        unitOrZero(normal), static_cast<std::uint32_t>(sample.surfaces->paint[sample.lane])});
    }
  }
  return pixels;
}

void drawDepthMap(const scene::Scene& scene, const Viewpoint& viewpoint, int side, const RenderOptions& options,
                  std::span<float> z) {
  RenderOptions plain;
  plain.width = plain.height = side;
  plain.samples = 1;
  plain.edges = Edges::Off;
  plain.lineWidth = 0;
  plain.shading = Shading::Unlit;
  plain.cull = false;
  plain.earlyCulling = options.earlyCulling;
  plain.cancelled = options.cancelled;
  const Frame frame(scene, viewpoint, plain);
  const auto unitsPerCell = static_cast<float>(1 / frame.cellsPerUnit);
  drawTiles(frame, kernelsFor(options.simd), [&](const Tile& tile) {
    const glm::ivec2 corner = tile.corner * 2;
    const glm::ivec2 size = glm::min(tile.size * 2, side - corner);
    for (int y = 0; y < size.y; ++y) {
      const std::span<float> row = z.subspan(static_cast<std::size_t>(corner.y + y) * static_cast<std::size_t>(side) +
                                             static_cast<std::size_t>(corner.x));
      for (int x = 0; x < size.x; ++x) {
        const int lane = x / 2 % 2 * 4 + y % 2 * 2 + x % 2;
        const float depth = tile.opaque[Tile::groupAt(x / 4, y / 2)].depth[static_cast<std::size_t>(lane)];
        if (depth > kFarDepth) row[static_cast<std::size_t>(x)] = -depth * unitsPerCell;
      }
    }
  });
}

}  // namespace brickshot::raster
