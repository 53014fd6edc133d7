#pragma once

#include <array>
#include <cstdint>

#include "raster/tile.hpp"

namespace brickshot::raster {

/// A model's meshes are far larger than the cache, and tiles read them in no order that the processor could guess.
template <class Block>
void prefetch(const Block& block) {
  constexpr std::size_t kCacheLine = 64;
  for (std::size_t offset = 0; offset < sizeof(Block); offset += kCacheLine)
    __builtin_prefetch(reinterpret_cast<const char*>(&block) + offset);
}

struct TriangleDraw {
  const Placement* placement = nullptr;
  /// The sign of the areas to drop, or 0.
  int culledSign = 0;
  /// For negative and for positive areas.
  std::array<std::int32_t, 2> paints{};
  std::array<std::int32_t, 2> firstFaces{};
  bool translucent = false;
};

struct LineDraw {
  const Placement* placement = nullptr;
  std::int32_t paint = 0;
  /// The blocks are those of optional lines, and whether to apply their test.
  bool optional = false;
  bool tested = false;
};

/// Linear functions of position, one to a lane: a value, and its change for one cell to the right and down.
struct PlaneLanes {
  Lanes<float> start, across, down;
};

/// Where the boxes of one block lie on a tile.
struct alignas(32) BoxViews {
  /// In cells; all four are inclusive.
  Lanes<std::int32_t> left, top, right, bottom;
  Lanes<float> nearest;
  /// Depths over the tile's groups, from the first. Nothing in a box can show over a depth above `depthBound` or above
  /// a front. Where a back is above one of those, the box is not.
  Lanes<float> depthBound;
  std::array<PlaneLanes, 3> fronts, backs;
};

/// The work that is done across SIMD lanes, compiled once for each instruction set. All give the same bits.
struct Kernels {
  /// Returns a bit for each box that meets the tile.
  unsigned (*viewBoxes)(const Frame&, const Tile&, const Placement&, const scene::BoxBlock&, BoxViews&);
  bool (*isHidden)(const Tile&, const BoxViews&, std::size_t lane);
  void (*drawTriangles)(const Frame&, Tile&, const TriangleDraw&, const scene::TriangleBlock*, int count);
  void (*drawLines)(const Frame&, Tile&, const LineDraw&, const scene::LineBlock*, int count);
};

const Kernels& kernelsFor(InstructionSet set);

}  // namespace brickshot::raster
