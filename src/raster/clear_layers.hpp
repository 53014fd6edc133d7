#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <vector>

#include "raster/surfaces.hpp"

namespace brickshot::raster {

/// Surfaces for two groups, the upper one first.
struct alignas(64) Layer {
  Batch<float> depth;
  Batch<std::int32_t> face, paint, normal, slope;
};

/// The clear faces on each sample of a tile, nearest first: a k-buffer (Bavoil et al., "Multi-fragment effects on the
/// GPU using the k-buffer", 2007). A group in an even row and the one below it share a stack of layers, which fills the
/// widest vector. A sample's own faces come first, and the rest of its stack is empty.
class ClearLayers {
 public:
  static constexpr std::size_t kStacks = kTileGroups / 2;
  /// Into the pool of layers.
  using Place = std::uint16_t;

  /// By stack: how many layers it has.
  alignas(32) std::array<std::uint8_t, kStacks> counts{};
  /// For stacks with layers: the sum of each sample's Frame::hidingShares, which stays below kAllHidden.
  alignas(64) std::array<Batch<std::int32_t>, kStacks> hiding{};

  static std::size_t stackOf(std::size_t column, std::size_t row) { return row / 2 * kRowGroups + column; }
  static std::size_t stackOf(std::size_t group) { return stackOf(group % kRowGroups, group / kRowGroups); }
  /// Where the samples of a row's groups begin in a Layer.
  static int firstLaneOfRow(std::size_t row) { return static_cast<int>(row % 2) * kLanes; }
  static int firstLaneOf(std::size_t group) { return firstLaneOfRow(group / kRowGroups); }

  [[nodiscard]] std::size_t countOver(std::size_t group) const { return counts[stackOf(group)]; }
  /// A copy of the group's half of a layer.
  [[nodiscard]] Surfaces over(std::size_t group, std::size_t number) const;
  /// kFarDepth if the sample has no clear face.
  [[nodiscard]] float nearestOver(std::size_t group, std::size_t lane) const {
    if (countOver(group) == 0) return kFarDepth;
    return layerOf(stackOf(group), 0).depth[static_cast<std::size_t>(firstLaneOf(group)) + lane];
  }
  [[nodiscard]] const Layer& layerOf(std::size_t stack, std::size_t number) const {
    assert(number < counts[stack]);
    return pool_[places_[stack][kGuards + number]];
  }

  void clear();
  /// Puts a spare layer, with stale contents, behind the stack's own, and returns where its place is listed. Those of
  /// the stack's layers come before that, and before them two guards that nothing passes.
  const Place* lend(std::size_t stack) {
    if (used_ >= room_) grow();
    Place& place = places_[stack][kGuards + counts[stack]];
    place = static_cast<Place>(used_);
    return &place;
  }
  /// Valid until the next lend.
  Layer* pool() { return pool_.data(); }
  /// Without a branch, since it would mispredict at every edge.
  void keepLentIf(bool isKept, std::size_t stack) {
    assert(!isKept || counts[stack] < kMostLayers);
    used_ += static_cast<std::size_t>(isKept);
    counts[stack] = static_cast<std::uint8_t>(counts[stack] + static_cast<int>(isKept));
  }

 private:
  /// Both stand for the pool's first layer.
  static constexpr std::size_t kGuards = 2;

  void grow();

  std::vector<Layer> pool_;
  std::size_t used_ = 1;
  /// The pool's size, which would take a division.
  std::size_t room_ = 0;
  std::array<std::array<Place, kGuards + kMostLayers + 1>, kStacks> places_{};
};

}  // namespace brickshot::raster
