// Writes the samples of a block of triangles.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

/// a * x + b * y + c is at least 0 inside, with x and y in eighths of a cell from the tile's corner.
struct EdgeLanes {
  Lanes<std::int32_t> a, b, c;
  /// In place of c, for a group's corner: it gives the most that the group's samples have.
  Lanes<std::int32_t> mostInward;
};

/// A block of triangles, ready to fill.
struct alignas(32) Setup {
  std::array<EdgeLanes, 3> edges;
  RectLanes rects;
  /// The corners in subcells from the tile's corner, and twice the area.
  std::array<Lanes<std::int32_t>, 3> x, y;
  Lanes<float> area;
  /// These planes start at the first corner, which is at startX, startY in cells.
  PlaneLanes depth;
  std::array<PlaneLanes, 3> normal;
  Lanes<float> startX, startY;
  Lanes<float> nearest, tie;
  /// No sample of a group wins against a depth above either of these.
  PlaneLanes depthBound;
  Lanes<float> nearestBound;
  Lanes<std::int32_t> flatNormal, curved, slope, face, paint;
};

struct Fragments {
  Floats depth;
  Ints face, paint, normal, slope;
};

/// Within `tie`, the face that comes later in the file is in front.
HWY_INLINE Mask isInFront(Floats depth, Ints face, Floats tie, const Surfaces& other, int at) {
  const Floats lead = depth - load(other.depth, at);
  return lead > select(less(load(other.face, at), face), hn::Neg(tie), tie);
}

HWY_INLINE void storeFragments(Mask mask, const Fragments& fragments, Surfaces& to, int at) {
  storeWhere(mask, fragments.depth, to.depth, at);
  storeWhere(mask, fragments.face, to.face, at);
  storeWhere(mask, fragments.paint, to.paint, at);
  storeWhere(mask, fragments.normal, to.normal, at);
  storeWhere(mask, fragments.slope, to.slope, at);
}

/// An insertion sort in each lane: what a fragment displaces moves on to the next layer.
HWY_INLINE void insertClearFragments(Mask pending, Fragments moving, Floats tie, Tile& tile, std::size_t group,
                                     int at) {
  Mask displacing = hn::FirstN(kF, 0);
  for (std::size_t layer = 0; layer < kMostLayers && !none(pending); ++layer) {
    if (layer == tile.layerCounts[group]) tile.addLayer(group);
    Surfaces& held = tile.layerOf(group, layer);
    displacing = hn::And(pending, hn::Or(displacing, isInFront(moving.depth, moving.face, tie, held, at)));
    if (none(displacing)) continue;
    const Fragments old{load(held.depth, at), load(held.face, at), load(held.paint, at), load(held.normal, at),
                        load(held.slope, at)};
    storeFragments(displacing, moving, held, at);
    moving = {select(displacing, old.depth, moving.depth), select(displacing, old.face, moving.face),
              select(displacing, old.paint, moving.paint), select(displacing, old.normal, moving.normal),
              select(displacing, old.slope, moving.slope)};
    pending = hn::And(pending, moving.depth > all(kFarDepth));
  }
}

/// A group is 16 eighths wide.
constexpr int kGroupEighthBits = 4;

/// Keeps the groups in which a triangle may show.
struct TriangleCoarseTest {
  Column<Ints> first, second, third;
  Column<Floats> depthBound;
  Floats nearestBound;

  HWY_INLINE static TriangleCoarseTest from(const Setup& setup, std::size_t lane, int column, int row) {
    const auto along = [&](const EdgeLanes& edge) HWY_ATTR {
      const Ints a = all(edge.a[lane]);
      return Column<Ints>{all(edge.mostInward[lane]) + a * all(kGroupEighths[static_cast<std::size_t>(column)]) +
                              all(edge.b[lane]) * load(kRowEighths, row),
                          hn::ShiftLeft<kGroupEighthBits>(a)};
    };
    return {along(setup.edges[0]), along(setup.edges[1]), along(setup.edges[2]),
            columnOf(setup.depthBound, lane, column, row), all(setup.nearestBound[lane])};
  }

  HWY_INLINE Mask next(Floats farthest) {
    const Mask outside = less(hn::Or(hn::Or(first.next(), second.next()), third.next()), all(0));
    return hn::AndNot(outside, hn::Min(depthBound.next(), nearestBound) >= farthest);
  }
};

HWY_INLINE Floats valueOf(const PlaneLanes& plane, std::size_t lane, Floats x, Floats y) {
  return (all(plane.start[lane]) + all(plane.down[lane]) * y) + all(plane.across[lane]) * x;
}

enum class Filling { Flat, Smooth, Translucent };

template <Filling kFilling>
HWY_NOINLINE void fillPatches(const Frame& HWY_RESTRICT frame, Tile& HWY_RESTRICT tile, const Setup& HWY_RESTRICT setup,
                              const Patches& HWY_RESTRICT patches) {
  patches.forEachGroup([&](std::size_t lane, std::size_t column, std::size_t row) HWY_ATTR {
    const std::size_t group = row * kRowGroups + column;
    Surfaces& surfaces = tile.opaque[group];
    Floats farthest = all(-kFarDepth);
    for (int at = 0; at < kLanes; at += kStep) {
      const Ints eighthsX = load(frame.sampleX, at) + all(kGroupEighths[column]);
      const Ints eighthsY = load(frame.sampleY, at) + all(kRowEighths[row]);
      const auto inside = [&](std::size_t side) HWY_ATTR {
        const EdgeLanes& edge = setup.edges[side];
        return all(edge.c[lane]) + all(edge.a[lane]) * eighthsX + all(edge.b[lane]) * eighthsY;
      };
      const Mask outside = less(hn::Or(hn::Or(inside(0), inside(1)), inside(2)), all(0));
      // Exact, as all are multiples of 1/256.
      const Floats x = samplesX(frame, at) + all(kGroupX[column]) - all(setup.startX[lane]);
      const Floats y = samplesY(frame, at) + all(kRowY[row]) - all(setup.startY[lane]);
      Fragments fragments{hn::Min(valueOf(setup.depth, lane, x, y), all(setup.nearest[lane])), all(setup.face[lane]),
                          all(setup.paint[lane]), all(setup.flatNormal[lane]), all(setup.slope[lane])};
      const Floats tie = all(setup.tie[lane]);
      const Mask shows = hn::AndNot(outside, isInFront(fragments.depth, fragments.face, tie, surfaces, at));
      if constexpr (kFilling != Filling::Flat) {
        fragments.normal = packNormals({valueOf(setup.normal[0], lane, x, y), valueOf(setup.normal[1], lane, x, y),
                                        valueOf(setup.normal[2], lane, x, y)});
        fragments.normal = hn::Or(fragments.normal, all(setup.curved[lane]));
      }
      if constexpr (kFilling == Filling::Translucent) {
        insertClearFragments(shows, fragments, tie, tile, group, at);
      } else {
        // Depth never recedes, or what was culled as hidden could come to show.
        fragments.depth = hn::Max(fragments.depth, load(surfaces.depth, at));
        storeFragments(shows, fragments, surfaces, at);
        farthest = kStep == kLanes ? load(surfaces.depth, at) : hn::Min(farthest, load(surfaces.depth, at));
      }
    }
    if constexpr (kFilling != Filling::Translucent)
      tile.farthest[column * kTileHeight + row] = hn::GetLane(hn::MinOfLanes(kF, farthest));
  });
}

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
