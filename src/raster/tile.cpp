#include "raster/tile.hpp"

#include <cstring>

namespace brickshot::raster {
namespace {

/// Calls `clear` for each group in a run of eight that has a mark, and wipes the marks.
template <class Clear>
void clearMarked(std::array<std::uint8_t, kTileGroups>& marks, const Clear& clear) {
  for (std::size_t first = 0; first < kTileGroups; first += sizeof(std::uint64_t)) {
    std::uint64_t run = 0;
    std::memcpy(&run, &marks[first], sizeof(run));
    if (run == 0) continue;
    for (std::size_t offset = 0; offset < sizeof(run); ++offset) clear(first + offset);
  }
  marks.fill(0);
}

}  // namespace

Tile::Tile() {
  for (Surfaces& surfaces : opaque) surfaces.depth.fill(kFarDepth);
}

void Tile::begin(const Frame& frame, glm::ivec2 newCorner) {
  assert(newCorner.x % kTileWidth == 0 && newCorner.y % kTileHeight == 0);
  corner = newCorner;
  fromCenter = vec2(corner) - frame.center;
  size = glm::min(frame.size - corner, glm::ivec2(kTileWidth, kTileHeight));
  counts = {};
  clearFragments = 0;
  clearMarked(opaqueSamples, [this](std::size_t group) { opaque[group].depth.fill(kFarDepth); });
  clearMarked(strokedSamples, [this](std::size_t group) { strokes[group].coverage.fill(0); });
  farthest.fill(kFarDepth);
  if (usedLayers_ == 0) return;
  usedLayers_ = 0;
  layerCounts.fill(0);
  layerRoom_.fill(0);
}

void Tile::makeRoomForLayer(std::size_t group) {
  static_assert(kTileGroups * kMostLayers <= 1U << 16U);
  if (layerRoom_[group] == 0) hiding[group].fill(0);
  if (usedLayers_ == layerPool_.size()) layerPool_.resize(usedLayers_ + kTileGroups);
  layerPlaces_[layerRoom_[group]++][group] = static_cast<std::uint16_t>(usedLayers_);
  layerPool_[usedLayers_++].depth.fill(kFarDepth);
}

}  // namespace brickshot::raster
