#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "raster/facing.hpp"
#include "raster/tile.hpp"

namespace brickshot::raster {

enum class Filling : std::uint8_t { Opaque, Clear };

struct TriangleDraw {
  const Placement* placement = nullptr;
  /// The sign of the areas to drop, or 0.
  int culledSign = 0;
  /// For negative and for positive areas.
  std::array<std::int32_t, 2> paints{};
  std::array<std::int32_t, 2> firstFaces{};
  Filling filling = Filling::Opaque;
  /// Set to drop most back faces before they are transformed.
  std::optional<FacingTest> facing{};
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

/// In cells of a tile; all four are inclusive.
struct CellRect {
  int left, top, right, bottom;
};

/// The work that is done across SIMD lanes, compiled once for each instruction set. All give the same bits.
struct Kernels {
  /// Returns a bit for each box that meets the tile.
  unsigned (*viewBoxes)(const Frame&, const Tile&, const Placement&, const scene::BoxBlock&, BoxViews&);
  bool (*isHidden)(const Tile&, const BoxViews&, std::size_t lane);
  /// Whether all of the rectangle is filled nearer than this depth: a quicker test than that of a box.
  bool (*isCovered)(const Tile&, const CellRect&, float depth);
  void (*drawTriangles)(const Frame&, Tile&, const TriangleDraw&, const scene::TriangleBlock*, int count);
  void (*drawLines)(const Frame&, Tile&, const LineDraw&, const scene::LineBlock*, int count);
};

const Kernels& kernelsFor(InstructionSet set);

}  // namespace brickshot::raster
