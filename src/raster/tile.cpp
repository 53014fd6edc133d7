#include "raster/tile.hpp"

namespace brickshot::raster {

void Tile::begin(const Frame& frame, glm::ivec2 newCorner) {
  corner = newCorner;
  fromCenter = vec2(corner) - frame.center;
  size = glm::min(frame.size - corner, glm::ivec2(kTileWidth, kTileHeight));
  stats = {};
  for (Surfaces& surfaces : opaque) surfaces.depth.fill(kFarDepth);
  farthest.fill(kFarDepth);
  for (Strokes& group : strokes) group.coverage.fill(0);
  layerCounts.fill(0);
}

void Tile::addLayer(std::size_t group) {
  const std::size_t index = layerCounts[group]++;
  if (index == layers.size()) layers.push_back(std::make_unique<Layer>());
  (*layers[index])[group].depth.fill(kFarDepth);
}

}  // namespace brickshot::raster
