// Writes the samples of a batch of triangles.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::wide::HWY_NAMESPACE {
namespace {

/// a * x + b * y + c is at least 0 inside, with x and y in eighths of a cell from the tile's corner.
struct EdgeBatch {
  Batch<std::int32_t> a, b, c;
  /// In place of c, for a group's corner: it gives the most that the group's samples have.
  Batch<std::int32_t> mostInward;
};

/// A batch of triangles, ready to fill.
struct alignas(64) Setup {
  std::array<EdgeBatch, 3> edges;
  RectBatch rects;
  /// The corners in subcells from the tile's corner, and twice the area.
  std::array<Batch<std::int32_t>, 3> x, y;
  Batch<float> area;
  /// These planes start at the first corner, which is at startX, startY in cells.
  PlaneBatch depth;
  std::array<PlaneBatch, 3> normal;
  Batch<float> startX, startY;
  Batch<float> nearest, tie;
  /// No sample of a group wins against a depth above either of these.
  PlaneBatch depthBound;
  Batch<float> nearestBound;
  Batch<std::int32_t> flatNormal, curved, slope, face, paint;
};

/// A group is 16 eighths wide, and a vector spans one column of them or two.
constexpr int kSpanEighthBits = 4 + (kSpan - 1);

/// Keeps the groups in which a triangle may show.
struct TriangleCoarseTest {
  Column<Ints> first, second, third;
  Column<Floats> depthBound;
  Floats nearestBound;

  HWY_INLINE static TriangleCoarseTest from(const Setup& setup, std::size_t lane, int column, int row) {
    const auto along = [&](const EdgeBatch& edge) HWY_ATTR {
      const Ints a = all(edge.a[lane]);
      const Ints x = all(kGroupEighths[static_cast<std::size_t>(column)]) + both(0, 2 * kEighths);
      return Column<Ints>{all(edge.mostInward[lane]) + a * x + all(edge.b[lane]) * loadTwice(kRowEighths, row),
                          hn::ShiftLeft<kSpanEighthBits>(a)};
    };
    return {along(setup.edges[0]), along(setup.edges[1]), along(setup.edges[2]),
            columnOf(setup.depthBound, lane, column, row), all(setup.nearestBound[lane])};
  }

  HWY_INLINE Mask next(Floats farthest) {
    const Mask outside = less(hn::Or(hn::Or(first.next(), second.next()), third.next()), all(0));
    return hn::AndNot(outside, hn::Min(depthBound.next(), nearestBound) >= farthest);
  }
};

/// One of a batch's triangles, in all lanes.
struct SpreadTriangle {
  struct Edge {
    Ints a, b, c;
  };
  struct Plane {
    Floats start, across, down;
    HWY_INLINE Floats at(Floats x, Floats y) const { return (start + down * y) + across * x; }
  };
  std::array<Edge, 3> edges;
  Plane depth;
  std::array<Plane, 3> normal;
  Floats startX, startY, nearest, tie;
  Ints face, paint, flatNormal, curved, slope;
};

HWY_INLINE SpreadTriangle spread(const Setup& setup, std::size_t lane) {
  const auto edge = [lane](const EdgeBatch& of) HWY_ATTR BRICKSHOT_INLINED {
    return SpreadTriangle::Edge{all(of.a[lane]), all(of.b[lane]), all(of.c[lane])};
  };
  const auto plane = [lane](const PlaneBatch& of) HWY_ATTR BRICKSHOT_INLINED {
    return SpreadTriangle::Plane{all(of.start[lane]), all(of.across[lane]), all(of.down[lane])};
  };
  return {{edge(setup.edges[0]), edge(setup.edges[1]), edge(setup.edges[2])},
          plane(setup.depth),
          {plane(setup.normal[0]), plane(setup.normal[1]), plane(setup.normal[2])},
          all(setup.startX[lane]),
          all(setup.startY[lane]),
          all(setup.nearest[lane]),
          all(setup.tie[lane]),
          all(setup.face[lane]),
          all(setup.paint[lane]),
          all(setup.flatNormal[lane]),
          all(setup.curved[lane]),
          all(setup.slope[lane])};
}

/// What a triangle has to put on the samples of kSpan groups, and which of them it wins from the opaque surface.
struct Claim {
  Mask shows;
  Floats depth, heldDepth;
  Ints normal, heldFace;
};

template <bool kSmooth>
HWY_INLINE Claim claimOf(const SampleGrid& grid, const SpreadTriangle& triangle, const Surfaces* surfaces,
                         std::size_t column, std::size_t row, int at) {
  const Ints eighthsX = grid.eighthsX(column, at);
  const Ints eighthsY = grid.eighthsY(row, at);
  const auto inward = [&](const SpreadTriangle::Edge& edge)
                          HWY_ATTR BRICKSHOT_INLINED { return edge.c + edge.a * eighthsX + edge.b * eighthsY; };
  const Mask inside =
      less(all(-1), hn::Or(hn::Or(inward(triangle.edges[0]), inward(triangle.edges[1])), inward(triangle.edges[2])));
  // Exact, as all are multiples of 1/256.
  const Floats x = grid.x(triangle.startX, column, at);
  const Floats y = grid.y(triangle.startY, row, at);
  const Floats depth = hn::Min(triangle.depth.at(x, y), triangle.nearest);
  const Floats heldDepth = loadBoth(surfaces[0].depth, surfaces[kToLastGroup].depth, at);
  const Ints heldFace = loadBoth(surfaces[0].face, surfaces[kToLastGroup].face, at);
  Ints normal = triangle.flatNormal;
  if constexpr (kSmooth) {
    const auto& planes = triangle.normal;
    normal = hn::Or(packNormals({planes[0].at(x, y), planes[1].at(x, y), planes[2].at(x, y)}), triangle.curved);
  }
  return {hn::And(inside, isInFront(depth, triangle.face, triangle.tie, heldDepth, heldFace)), depth, heldDepth, normal,
          heldFace};
}

/// What the tile knows of the opaque surface in kSpan groups, gathered from their depths.
class DepthSummary {
 public:
  HWY_INLINE DepthSummary() : farthest_(all(-kFarDepth)) {}

  HWY_INLINE void add(Floats depth, int at) {
    farthest_ = kStep >= kLanes ? depth : hn::Min(farthest_, depth);
    filled_ |= bitsOf(depth > all(kFarDepth)) << at;
  }

  HWY_INLINE void storeIn(Tile& HWY_RESTRICT tile, std::size_t column, std::size_t row) const {
    const Floats farthest = leastOfHalves(farthest_);
#pragma GCC unroll 2
    for (int half = 0; half < kSpan; ++half) {
      const std::size_t own = row + static_cast<std::size_t>(half);
      tile.farthest[column * kTileHeight + own] = hn::GetLane(halfOf(farthest, half));
      tile.opaqueSamples[own * kRowGroups + column] = static_cast<std::uint8_t>(filled_ >> half * kLanes);
    }
  }

 private:
  Floats farthest_;
  unsigned filled_ = 0;
};

template <bool kSmooth>
HWY_INLINE void fillOpaque(const SampleGrid& grid, Tile& HWY_RESTRICT tile, const SpreadTriangle& triangle,
                           std::size_t column, std::size_t row) {
  const std::size_t group = row * kRowGroups + column;
  assert(group + kToLastGroup < kTileGroups);
  Surfaces* const surfaces = &tile.opaque[group];
  DepthSummary summary;
  for (int at = 0; at < kLanes; at += kStep) {
    const Claim claim = claimOf<kSmooth>(grid, triangle, surfaces, column, row, at);
    // Depths never recede, or what was culled as hidden could come to show.
    const Floats depth = select(claim.shows, hn::Max(claim.depth, claim.heldDepth), claim.heldDepth);
    storeBoth(depth, surfaces[0].depth, surfaces[kToLastGroup].depth, at);
    storeBoth(select(claim.shows, triangle.face, claim.heldFace), surfaces[0].face, surfaces[kToLastGroup].face, at);
#pragma GCC unroll 2
    for (int half = 0; half < kSpan; ++half) {
      Surfaces& own = surfaces[half * kRowGroups];
      const narrow::Mask shows = halfOfMask(claim.shows, half);
      narrow::storeForLater(shows, halfOf(triangle.paint, 0), own.paint, at);
      narrow::storeForLater(shows, halfOf(claim.normal, kSmooth ? half : 0), own.normal, at);
      narrow::storeForLater(shows, halfOf(triangle.slope, 0), own.slope, at);
    }
    summary.add(depth, at);
  }
  summary.storeIn(tile, column, row);
}

template <bool kSmooth>
HWY_INLINE void fillClear(const Frame& HWY_RESTRICT frame, const SampleGrid& grid, Tile& HWY_RESTRICT tile,
                          const SpreadTriangle& triangle, std::size_t column, std::size_t row) {
  const std::size_t group = row * kRowGroups + column;
  Surfaces* const surfaces = &tile.opaque[group];
  ClearLayers& layers = tile.layers;
  const std::size_t stack = ClearLayers::stackOf(column, row);
  const int firstLane = kSpan == 2 ? 0 : ClearLayers::firstLaneOfRow(row);
  const Ints share = all(frame.hidingShares[static_cast<std::size_t>(hn::GetLane(triangle.paint))]);
  bool hasRetired = false;
  for (int at = 0; at < kLanes; at += kStep) {
    const Claim claim = claimOf<kSmooth>(grid, triangle, surfaces, column, row, at);
    if (none(claim.shows)) continue;
    const int lane = firstLane + at;
    const std::size_t count = layers.counts[stack];
    const ClearLayers::Place* const spare = layers.lend(stack);
    const OpenStack open{layers.pool(), spare};
    if constexpr (kStep < kWidestBatch) {
      open[0].depth.fill(kFarDepth);
      if (count == 0) layers.hiding[stack].fill(0);
    }
    Ints hiding = hn::And(load(layers.hiding[stack], lane), all(-static_cast<std::int32_t>(count != 0)));
    hiding = select(claim.shows, hiding + share, hiding);
    insertFragments(frame, claim.shows, {claim.depth, triangle.face, triangle.paint, claim.normal, triangle.slope},
                    triangle.tie, open, lane);
    // A sample with no room left loses its farthest face, which may be the new one.
    if (HWY_UNLIKELY(count == kMostLayers)) hiding = dropFaces(frame, hiding, isFilled(open[0], lane), open[0], lane);
    if (!none(hidesAll(hiding))) {
      hiding = retireLastLayers(frame, hiding, open, lane, surfaces, at);
      hasRetired = true;
    }
    store(hiding, layers.hiding[stack], lane);
    layers.keepLentIf(!none(isFilled(open[0], lane)), stack);
  }
  if (!hasRetired) return;
  DepthSummary summary;
  for (int at = 0; at < kLanes; at += kStep)
    summary.add(loadBoth(surfaces[0].depth, surfaces[kToLastGroup].depth, at), at);
  summary.storeIn(tile, column, row);
}

template <Filling kFilling, bool kSmooth>
HWY_NOINLINE void fillPatches(const Frame& HWY_RESTRICT frame, Tile& HWY_RESTRICT tile, const Setup& HWY_RESTRICT setup,
                              const Patches& HWY_RESTRICT patches) {
  const SampleGrid grid(frame);
  patches.forEachGroup([&](std::size_t lane) HWY_ATTR BRICKSHOT_INLINED { return spread(setup, lane); },
                       [&](const SpreadTriangle& triangle, std::size_t column, std::size_t row)
                           HWY_ATTR BRICKSHOT_INLINED {
                             if constexpr (kFilling == Filling::Clear) {
                               fillClear<kSmooth>(frame, grid, tile, triangle, column, row);
                             } else {
                               fillOpaque<kSmooth>(grid, tile, triangle, column, row);
                             }
                           });
}

}  // namespace
}  // namespace brickshot::raster::wide::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
