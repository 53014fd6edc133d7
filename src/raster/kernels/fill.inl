// Writes the samples of one triangle.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

/// a * x + b * y + c is at least 0 inside, with x and y in eighths of a cell from the tile's corner.
struct EdgeLanes {
  Lanes<std::int32_t> a, b, c;
  /// In row r, the edge bounds the groups from the left at leftStart + r * slope, or likewise from the right.
  Lanes<float> leftStart, rightStart, slope;
};

/// A value at a triangle's first corner, and its change for one cell to the right and down.
struct PlaneLanes {
  Lanes<float> start, across, down;
};

/// A block of triangles, ready to fill.
struct alignas(32) Setup {
  std::array<EdgeLanes, 3> edges;
  /// Columns are groups.
  Lanes<std::int32_t> left, top, right, bottom;
  /// The corners in subcells from the tile's corner, and twice the area.
  std::array<Lanes<std::int32_t>, 3> x, y;
  Lanes<float> area;
  PlaneLanes depth;
  /// The first corner again, in cells.
  Lanes<float> startX, startY;
  Lanes<float> nearest, tie;
  std::array<PlaneLanes, 3> normal;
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
    Surfaces& held = (*tile.layers[layer])[group];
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

/// LDraw is full of long slanted slivers, whose boxes are mostly empty.
HWY_INLINE void findSpans(const Setup& setup, std::size_t lane, RowSpans& spans) {
  for (int row = setup.top[lane]; row <= setup.bottom[lane]; row += kStep) {
    const Floats rows = toFloats(hn::Iota(kI, 0) + all(row));
    Floats first = toFloats(all(setup.left[lane]));
    Floats last = toFloats(all(setup.right[lane]));
    for (const EdgeLanes& edge : setup.edges) {
      const Floats shift = rows * all(edge.slope[lane]);
      first = hn::Max(first, all(edge.leftStart[lane]) + shift);
      last = hn::Min(last, all(edge.rightStart[lane]) + shift);
    }
    storeSpans(first, last, spans, row);
  }
}

HWY_INLINE Floats valueOf(const PlaneLanes& plane, std::size_t lane, Floats x, Floats y) {
  return (all(plane.start[lane]) + all(plane.down[lane]) * y) + all(plane.across[lane]) * x;
}

enum class Filling { Flat, Smooth, Translucent };

template <Filling kFilling>
HWY_NOINLINE void writeCandidates(const Frame& frame, Tile& HWY_RESTRICT tile, const Setup& HWY_RESTRICT setup,
                                  const Candidates& HWY_RESTRICT candidates, std::uint64_t hits, int at) {
  const Floats sampleX = samplesX(frame, at);
  const Floats sampleY = samplesY(frame, at);
  for (; hits != 0; hits &= hits - 1) {
    const auto index = static_cast<std::size_t>(std::countr_zero(hits));
    const std::size_t lane = candidates.lanes[index];
    const std::size_t group = candidates.groups[index];
    Surfaces& surfaces = tile.opaque[group];
    Fragments fragments{load(candidates.depths[index], 0), all(setup.face[lane]), all(setup.paint[lane]),
                        all(setup.flatNormal[lane]), all(setup.slope[lane])};
    const Floats tie = all(setup.tie[lane]);
    const Mask shows = isInFront(fragments.depth, fragments.face, tie, surfaces, at);
    if constexpr (kFilling != Filling::Flat) {
      const Floats x = (sampleX - all(setup.startX[lane])) + all(kGroupX[group % kRowGroups]);
      const Floats y = (sampleY - all(setup.startY[lane])) + all(kRowY[group / kRowGroups]);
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
    }
  }
}

template <Filling kFilling>
HWY_NOINLINE void fillLanes(const Frame& frame, Tile& tile, const Setup& HWY_RESTRICT setup, unsigned lanes, int at) {
  std::array<RowSpans, kLanes> spans;
  // All spans first: reading one back at once would wait for its store.
  for (unsigned rest = lanes; rest != 0;) {
    const std::size_t lane = takeLane(rest);
    findSpans(setup, lane, spans[lane]);
  }
  Candidates candidates;
  std::size_t count = 0;
  std::uint64_t hits = 0;
  const auto& [first, second, third] = setup.edges;
  while (lanes != 0) {
    const std::size_t lane = takeLane(lanes);
    // Exact, as all are multiples of 1/256.
    const Floats startX = samplesX(frame, at) - all(setup.startX[lane]);
    const Floats startY = samplesY(frame, at) - all(setup.startY[lane]);
    const int bottom = setup.bottom[lane];
    for (Walk walk(spans[lane], setup.top[lane]); walk.row() <= bottom; walk.advance()) {
      const auto column = static_cast<std::size_t>(walk.column());
      const auto row = static_cast<std::size_t>(walk.row());
      const Ints x = load(frame.sampleX, at) + all(kGroupEighths[column]);
      const Ints y = load(frame.sampleY, at) + all(kRowEighths[row]);
      const auto inside = [&](const EdgeLanes& edge)
                              HWY_ATTR { return all(edge.c[lane]) + all(edge.a[lane]) * x + all(edge.b[lane]) * y; };
      const Mask outside = less(hn::Or(hn::Or(inside(first), inside(second)), inside(third)), all(0));
      const Floats onPlane = valueOf(setup.depth, lane, startX + all(kGroupX[column]), startY + all(kRowY[row]));
      const Floats depth = select(outside, all(kUncovered), hn::Min(onPlane, all(setup.nearest[lane])));
      store(depth, candidates.depths[count], 0);
      candidates.groups[count] = static_cast<std::uint32_t>(walk.group());
      candidates.lanes[count] = static_cast<std::uint32_t>(lane);
      hits |= anyAsNumber(load(tile.opaque[walk.group()].depth, at) - depth < all(setup.tie[lane])) << count;
      if (HWY_LIKELY(++count < Candidates::kCapacity)) continue;
      writeCandidates<kFilling>(frame, tile, setup, candidates, std::exchange(hits, 0), at);
      count = 0;
    }
  }
  writeCandidates<kFilling>(frame, tile, setup, candidates, hits, at);
}

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
