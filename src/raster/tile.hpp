#pragma once

#include <array>
#include <cassert>
#include <cstdint>

#include "raster/clear_layers.hpp"
#include "raster/surfaces.hpp"

namespace brickshot::raster {

/// The line that each sample of a group shows. Only the coverage is cleared.
struct alignas(32) Strokes {
  Lanes<float> coverage;
  Lanes<float> depth;
  Lanes<std::int32_t> paint;
};

/// What the samples of one tile see: a G-buffer, the clear faces before it, and the lines. It is one thread's working
/// memory, small enough for its cache.
struct Tile {
  /// Behind enough clear faces, this is the last of those, with its own paint.
  std::array<Surfaces, kTileGroups> opaque{};
  std::array<Strokes, kTileGroups> strokes{};
  /// By group: a bit for each sample that has an opaque surface, and for each that has a line.
  alignas(32) std::array<std::uint8_t, kTileGroups> opaqueSamples{};
  alignas(32) std::array<std::uint8_t, kTileGroups> strokedSamples{};
  /// The least opaque depth in each group, column by column, with room for a patch to stick out.
  alignas(32) std::array<float, kTileGroups + std::size_t{kPatchColumns} * kTileHeight> farthest{};
  ClearLayers layers;

  /// Its corner, in cells from the picture's and from the picture's middle; and its size within the picture.
  glm::ivec2 corner{};
  vec2 fromCenter{};
  glm::ivec2 size{};
  Counts counts;

  Tile();
  static std::size_t groupAt(int column, int row) {
    assert(column >= 0 && column < kRowGroups && row >= 0 && row < kTileHeight);
    return static_cast<std::size_t>(row) * kRowGroups + static_cast<std::size_t>(column);
  }
  static int byColumns(int column, int row) { return column * kTileHeight + row; }
  /// Clears what the last tile left, and no more.
  void begin(const Frame& frame, glm::ivec2 newCorner);
};

}  // namespace brickshot::raster
