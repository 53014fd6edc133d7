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
  /// Behind enough clear faces, this is the last of those, with its own paint.
  std::array<Surfaces, kTileGroups> opaque{};
  std::array<Strokes, kTileGroups> strokes{};
  /// By group: a bit for each sample that has an opaque surface, and for each that has a line.
  alignas(32) std::array<std::uint8_t, kTileGroups> opaqueSamples{};
  alignas(32) std::array<std::uint8_t, kTileGroups> strokedSamples{};
  /// By group: how many layers of clear faces it has. Each sample's own come first, nearest first.
  alignas(32) std::array<std::uint8_t, kTileGroups> layerCounts{};
  /// The least opaque depth in each group, column by column, with room for a patch to stick out.
  alignas(32) std::array<float, kTileGroups + std::size_t{kPatchColumns} * kTileHeight> farthest{};
  /// For groups with layers: the sum of each sample's Frame::hidingShares, which stays below kAllHidden.
  alignas(32) std::array<Lanes<std::int32_t>, kTileGroups> hiding{};

  /// Its corner, in cells from the picture's and from the picture's middle; and its size within the picture.
  glm::ivec2 corner{};
  vec2 fromCenter{};
  glm::ivec2 size{};
  Counts counts;
  /// How many fragments have gone into layers.
  std::size_t clearFragments = 0;

  Tile();
  static std::size_t groupAt(int column, int row) {
    assert(column >= 0 && column < kRowGroups && row >= 0 && row < kTileHeight);
    return static_cast<std::size_t>(row) * kRowGroups + static_cast<std::size_t>(column);
  }
  static int byColumns(int column, int row) { return column * kTileHeight + row; }
  /// Clears what the last tile left, and no more.
  void begin(const Frame& frame, glm::ivec2 newCorner);
  [[nodiscard]] Surfaces& layerOf(std::size_t group, std::size_t layer) { return layerPool_[placeOf(group, layer)]; }
  [[nodiscard]] const Surfaces& layerOf(std::size_t group, std::size_t layer) const {
    return layerPool_[placeOf(group, layer)];
  }
  /// An empty one, behind the others.
  void addLayer(std::size_t group) {
    assert(layerCounts[group] < kMostLayers);
    if (layerCounts[group]++ == layerRoom_[group]) makeRoomForLayer(group);
  }

 private:
  [[nodiscard]] std::size_t placeOf(std::size_t group, std::size_t layer) const {
    assert(layer < layerCounts[group]);
    return layerPlaces_[layer][group];
  }
  void makeRoomForLayer(std::size_t group);

  /// The first `usedLayers_` are in use. Each group has places for `layerRoom_` layers, the spare ones empty.
  std::vector<Surfaces> layerPool_;
  std::size_t usedLayers_ = 0;
  std::array<std::uint8_t, kTileGroups> layerRoom_{};
  std::array<std::array<std::uint16_t, kTileGroups>, kMostLayers> layerPlaces_{};
};

}  // namespace brickshot::raster
