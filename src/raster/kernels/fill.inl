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

/// One of a block's triangles, in all lanes.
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
  const auto edge = [lane](const EdgeLanes& of) HWY_ATTR BRICKSHOT_INLINED {
    return SpreadTriangle::Edge{all(of.a[lane]), all(of.b[lane]), all(of.c[lane])};
  };
  const auto plane = [lane](const PlaneLanes& of) HWY_ATTR BRICKSHOT_INLINED {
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

template <Filling kFilling, bool kSmooth>
HWY_INLINE void fillGroup(const Frame& HWY_RESTRICT frame, Tile& HWY_RESTRICT tile, const SpreadTriangle& triangle,
                          std::size_t column, std::size_t row) {
  const std::size_t group = row * kRowGroups + column;
  Surfaces& surfaces = tile.opaque[group];
  bool changed = kFilling != Filling::Clear;
  Floats farthest = all(-kFarDepth);
  unsigned filled = 0;
  const auto note = [&](Floats depths, int at) HWY_ATTR BRICKSHOT_INLINED {
    farthest = kStep == kLanes ? depths : hn::Min(farthest, depths);
    filled |= bitsOf(depths > all(kFarDepth)) << at;
  };
  for (int at = 0; at < kLanes; at += kStep) {
    const Ints eighthsX = load(frame.sampleX, at) + all(kGroupEighths[column]);
    const Ints eighthsY = load(frame.sampleY, at) + all(kRowEighths[row]);
    const auto inward = [&](const SpreadTriangle::Edge& edge)
                            HWY_ATTR BRICKSHOT_INLINED { return edge.c + edge.a * eighthsX + edge.b * eighthsY; };
    const Mask inside =
        less(all(-1), hn::Or(hn::Or(inward(triangle.edges[0]), inward(triangle.edges[1])), inward(triangle.edges[2])));
    // Exact, as all are multiples of 1/256.
    const Floats x = samplesX(frame, at) - triangle.startX + all(kGroupX[column]);
    const Floats y = samplesY(frame, at) - triangle.startY + all(kRowY[row]);
    const Floats depth = hn::Min(triangle.depth.at(x, y), triangle.nearest);
    Fragments fragments{depth, triangle.face, triangle.paint, triangle.flatNormal, triangle.slope};
    const Mask shows = hn::And(inside, isInFront(depth, triangle.face, triangle.tie, surfaces, at));
    if constexpr (kSmooth) {
      const auto& normal = triangle.normal;
      fragments.normal =
          hn::Or(packNormals({normal[0].at(x, y), normal[1].at(x, y), normal[2].at(x, y)}), triangle.curved);
    }
    if constexpr (kFilling == Filling::Clear) {
      const Ints share = all(frame.hidingShares[static_cast<std::size_t>(hn::GetLane(triangle.paint))]);
      changed |= insertClearFragments(frame, shows, fragments, triangle.tie, share, tile, group, at);
      note(load(surfaces.depth, at), at);
    } else {
      note(storeOpaque(shows, fragments, tile, group, at), at);
    }
  }
  if (!changed) return;
  tile.farthest[column * kTileHeight + row] = hn::GetLane(hn::MinOfLanes(kF, farthest));
  tile.opaqueSamples[group] = static_cast<std::uint8_t>(filled);
}

template <Filling kFilling, bool kSmooth>
HWY_NOINLINE void fillPatches(const Frame& HWY_RESTRICT frame, Tile& HWY_RESTRICT tile, const Setup& HWY_RESTRICT setup,
                              const Patches& HWY_RESTRICT patches) {
  patches.forEachGroup(
      [&](std::size_t lane) HWY_ATTR BRICKSHOT_INLINED { return spread(setup, lane); },
      [&](const SpreadTriangle& triangle, std::size_t column, std::size_t row)
          HWY_ATTR BRICKSHOT_INLINED { fillGroup<kFilling, kSmooth>(frame, tile, triangle, column, row); });
}

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
