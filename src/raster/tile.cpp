#include "raster/tile.hpp"

#include "support/simd4.hpp"

namespace brickshot::raster {
namespace {

/// Calls `clear` for each group that has a mark, and wipes the marks.
template <class Clear>
void clearMarked(std::array<std::uint8_t, kTileGroups>& marks, const Clear& clear) {
  constexpr std::size_t kAtOnce = 64;
  for (std::size_t first = 0; first < kTileGroups; first += kAtOnce) {
    std::uint64_t unmarked = 0;
    for (std::size_t at = 0; at < kAtOnce; at += sizeof(Byte16))
      unmarked |= std::uint64_t{bitsOf(loadByte16(&marks[first + at]) == 0)} << at;
    for (std::uint64_t rest = ~unmarked; rest != 0; rest &= rest - 1)
      clear(first + static_cast<std::size_t>(std::countr_zero(rest)));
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
  clearMarked(opaqueSamples, [this](std::size_t group) { opaque[group].depth.fill(kFarDepth); });
  clearMarked(strokedSamples, [this](std::size_t group) { strokes[group].coverage.fill(0); });
  farthest.fill(kFarDepth);
  layers.clear();
}

}  // namespace brickshot::raster
