#include "raster/tile.hpp"

namespace brickshot::raster {

void Tile::begin(const Frame& frame, glm::ivec2 newCorner) {
  assert(newCorner.x % kTileWidth == 0 && newCorner.y % kTileHeight == 0);
  corner = newCorner;
  fromCenter = vec2(corner) - frame.center;
  size = glm::min(frame.size - corner, glm::ivec2(kTileWidth, kTileHeight));
  counts = {};
  for (Surfaces& surfaces : opaque) surfaces.depth.fill(kFarDepth);
  farthest.fill(kFarDepth);
  for (Strokes& group : strokes) group.coverage.fill(0);
  layerPool.clear();
  layerCounts.fill(0);
}

void Tile::addLayer(std::size_t group) {
  static_assert(kTileGroups * kMostLayers <= 1U << 16U);
  assert(layerCounts[group] < kMostLayers);
  layerPlaces[layerCounts[group]++][group] = static_cast<std::uint16_t>(layerPool.size());
  layerPool.emplace_back().depth.fill(kFarDepth);
}

}  // namespace brickshot::raster
