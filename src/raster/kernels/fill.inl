// Writes the samples of one triangle.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

/// a * x + b * y + c is at least 0 inside, with x and y in eighths of a cell from the tile's corner.
struct EdgeLanes {
  Lanes<std::int32_t> a, b, c;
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
  Lanes<float> nearest, tie;
  std::array<PlaneLanes, 3> normal;
  Lanes<std::int32_t> flatNormal, slope, face, paint;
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

struct RowSpans {
  std::array<std::int32_t, kTileHeight + kLanes> first, last;
};

/// LDraw is full of long slanted slivers, whose boxes are mostly empty.
HWY_INLINE void narrowRows(const Setup& setup, std::size_t lane, RowSpans& spans) {
  for (int row = setup.top[lane]; row <= setup.bottom[lane]; row += kStep) {
    const Ints eighths = hn::ShiftLeft<3>(hn::Iota(kI, row));
    Floats first = all(static_cast<float>(setup.left[lane]));
    Floats last = all(static_cast<float>(setup.right[lane]));
    for (const EdgeLanes& edge : setup.edges) {
      const std::int32_t a = edge.a[lane];
      const Ints most = all(edge.c[lane]) + all(edge.b[lane]) * (eighths + all(edge.b[lane] > 0 ? 7 : 1));
      const Floats crossing = toFloats(most) * all(-0.0625F / static_cast<float>(a == 0 ? 1 : a));
      first = select(less(all(0), all(a)), hn::Max(first, crossing + all(0.05F)), first);
      last = select(less(all(a), all(0)), hn::Min(last, crossing), last);
    }
    store(hn::ConvertTo(kI, hn::Min(first, all(float{kRowGroups}))), spans.first, row);
    store(hn::ConvertTo(kI, hn::Max(last, all(-1.0F))), spans.last, row);
  }
}

HWY_INLINE Floats valueOf(const PlaneLanes& plane, std::size_t lane, Floats x, Floats y) {
  return (all(plane.start[lane]) + all(plane.down[lane]) * y) + all(plane.across[lane]) * x;
}

template <bool kSmooth, bool kTranslucent>
void fillTriangle(const Frame& frame, Tile& HWY_RESTRICT tile, const Setup& HWY_RESTRICT setup, std::size_t lane) {
  constexpr int kWidestPlainBox = 3;
  const int left = setup.left[lane];
  const int right = setup.right[lane];
  const int bottom = setup.bottom[lane];
  const bool narrowed = right - left >= kWidestPlainBox;
  RowSpans spans;  // NOLINT(cppcoreguidelines-pro-type-member-init): written where it is read
  if (narrowed) narrowRows(setup, lane, spans);

  const auto& [first, second, third] = setup.edges;
  constexpr float kCellsPerSubcell = 1.0F / (1 << kSubcellBits);
  for (int at = 0; at < kLanes; at += kStep) {
    const Ints sampleX = load(frame.sampleX, at);
    const Ints sampleY = load(frame.sampleY, at) + all(setup.top[lane] * 8);
    Ints row0 = all(first.c[lane]) + all(first.a[lane]) * sampleX + all(first.b[lane]) * sampleY;
    Ints row1 = all(second.c[lane]) + all(second.a[lane]) * sampleX + all(second.b[lane]) * sampleY;
    Ints row2 = all(third.c[lane]) + all(third.a[lane]) * sampleX + all(third.b[lane]) * sampleY;
    const Ints step0 = all(first.a[lane] * 16);
    const Ints step1 = all(second.a[lane] * 16);
    const Ints step2 = all(third.a[lane] * 16);
    // Exact, as they are multiples of 1/256.
    const Floats startX = toFloats(hn::ShiftLeft<5>(sampleX) - all(setup.x[0][lane])) * all(kCellsPerSubcell);
    Floats y = toFloats(hn::ShiftLeft<5>(sampleY) - all(setup.y[0][lane])) * all(kCellsPerSubcell);

    for (int row = setup.top[lane]; row <= bottom; ++row) {
      const int begin = narrowed ? spans.first[static_cast<std::size_t>(row)] : left;
      const int end = narrowed ? spans.last[static_cast<std::size_t>(row)] : right;
      Ints edge0 = row0 + step0 * all(begin);
      Ints edge1 = row1 + step1 * all(begin);
      Ints edge2 = row2 + step2 * all(begin);
      Floats x = startX + toFloats(all(begin * 2));
      for (int column = begin; column <= end; ++column) {
        const std::size_t group = Tile::groupAt(column, row);
        Surfaces& surfaces = tile.opaque[group];
        const Floats depth = hn::Min(valueOf(setup.depth, lane, x, y), all(setup.nearest[lane]));
        const Ints face = all(setup.face[lane]);
        const Floats tie = all(setup.tie[lane]);
        const Mask shows =
            hn::AndNot(less(hn::Or(hn::Or(edge0, edge1), edge2), all(0)), isInFront(depth, face, tie, surfaces, at));
        if (!none(shows)) {
          Fragments fragments{depth, face, all(setup.paint[lane]), all(setup.flatNormal[lane]), all(setup.slope[lane])};
          if constexpr (kSmooth) {
            fragments.normal = packNormals({valueOf(setup.normal[0], lane, x, y), valueOf(setup.normal[1], lane, x, y),
                                            valueOf(setup.normal[2], lane, x, y)});
          }
          if constexpr (kTranslucent) {
            insertClearFragments(shows, fragments, tie, tile, group, at);
          } else {
            // Depth never recedes, or what was culled as hidden could come to show.
            fragments.depth = hn::Max(depth, load(surfaces.depth, at));
            storeFragments(shows, fragments, surfaces, at);
          }
        }
        edge0 = edge0 + step0;
        edge1 = edge1 + step1;
        edge2 = edge2 + step2;
        x = x + all(2.0F);
      }
      row0 = row0 + all(first.b[lane] * 8);
      row1 = row1 + all(second.b[lane] * 8);
      row2 = row2 + all(third.b[lane] * 8);
      y = y + all(1.0F);
    }
  }
}

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
