#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <vector>

#include "raster/frame.hpp"

namespace brickshot::raster {

constexpr int kTileWidth = 64;
constexpr int kTileHeight = 32;
/// A group is two cells side by side: eight samples.
constexpr int kRowGroups = kTileWidth / 2;
constexpr int kRowSamples = kRowGroups * kLanes;
constexpr std::size_t kTileGroups = std::size_t{kRowGroups} * kTileHeight;
/// A group's middle, and how far from that its samples lie.
constexpr vec2 kGroupMiddle(1, 0.5F);
constexpr vec2 kSampleSpread(0.875F, 0.375F);
/// Groups are tested in patches of this many columns and kLanes rows.
constexpr int kPatchColumns = 4;
/// Of clear faces on one sample, the nearest this many are kept.
constexpr std::size_t kMostLayers = 64;

/// Set in the normal of a triangle that is shaded smoothly.
constexpr std::int32_t kCurvedBit = 1 << 30;

/// What each sample of a group shows. Only the depth is cleared; the rest is stale where it is kFarDepth.
struct alignas(32) Surfaces {
  Lanes<float> depth;
  Lanes<std::int32_t> face;
  Lanes<std::int32_t> paint;
  /// In view space and towards the eye, packed like a mesh's normals, with kCurvedBit.
  Lanes<std::int32_t> normal;
  /// The depth's change for one cell to the right and down: the upper halves of two floats.
  Lanes<std::int32_t> slope;

  [[nodiscard]] vec2 slopeAt(std::size_t lane) const {
    const auto bits = static_cast<std::uint32_t>(slope[lane]);
    return {std::bit_cast<float>(bits & 0xFFFF0000U), std::bit_cast<float>(bits << 16U)};
  }
};

/// The line that each sample of a group shows. Only the coverage is cleared.
struct alignas(32) Strokes {
  Lanes<float> coverage;
  Lanes<float> depth;
  Lanes<std::int32_t> paint;
};

/// What the samples of one tile see: a G-buffer, with a k-buffer of clear faces (Bavoil et al., "Multi-fragment effects
/// on the GPU using the k-buffer", 2007) and the lines. It is one thread's working memory, small enough for its cache.
struct Tile {
  std::array<Surfaces, kTileGroups> opaque;
  /// The least opaque depth in each group, column by column, with room for a patch to stick out.
  alignas(32) std::array<float, kTileGroups + std::size_t{kPatchColumns} * kTileHeight> farthest;
  std::array<Strokes, kTileGroups> strokes;
  /// Clear faces. Each group lists its layers, nearest first, by their places in the pool.
  std::vector<Surfaces> layerPool;
  std::array<std::array<std::uint16_t, kTileGroups>, kMostLayers> layerPlaces;
  std::array<std::uint8_t, kTileGroups> layerCounts;

  /// Its corner, in cells from the picture's and from the picture's middle; and its size within the picture.
  glm::ivec2 corner;
  vec2 fromCenter;
  glm::ivec2 size;
  Counts counts;

  static std::size_t groupAt(int column, int row) {
    assert(column >= 0 && column < kRowGroups && row >= 0 && row < kTileHeight);
    return static_cast<std::size_t>(row) * kRowGroups + static_cast<std::size_t>(column);
  }
  static int byColumns(int column, int row) { return column * kTileHeight + row; }
  void begin(const Frame& frame, glm::ivec2 newCorner);
  [[nodiscard]] Surfaces& layerOf(std::size_t group, std::size_t layer) { return layerPool[layerPlaces[layer][group]]; }
  [[nodiscard]] const Surfaces& layerOf(std::size_t group, std::size_t layer) const {
    assert(layer < layerCounts[group]);
    return layerPool[layerPlaces[layer][group]];
  }
  void addLayer(std::size_t group);
};

}  // namespace brickshot::raster
