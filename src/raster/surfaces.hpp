#pragma once

// How a tile's samples are laid out.

#include <bit>
#include <cstdint>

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

}  // namespace brickshot::raster
