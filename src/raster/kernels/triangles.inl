// Sets up a batch of triangles, one to a lane. Coverage is by edge functions in fixed point, with the top-left rule:
// Pineda, "A parallel algorithm for polygon rasterization", 1988.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::wide::HWY_NAMESPACE {
namespace {

/// Samples lie on multiples of an eighth of a cell, and no closer than that to its border.
constexpr int kEighthBits = kSubcellBits - 3;
constexpr int kEighth = 1 << kEighthBits;
/// An edge function that is this far from 0 at a tile's corner keeps its sign all over the tile: see kGuardBand.
constexpr std::int32_t kFarFromEdge = 1 << 30;
/// A little under kNormalLength, since a sample may lie just outside the corners whose normals it blends.
constexpr float kBlendedNormalLength = 508;

/// a * b - c * d, which may need 40 bits. Its sign is exact, and so is its value if that is small.
struct WideDifference {
  Ints wrapped;
  Floats rounded;
  Mask isSmall;
};

HWY_INLINE WideDifference productDifference(Ints a, Ints b, Ints c, Ints d) {
  const Floats rounded = toFloats(a) * toFloats(b) - toFloats(c) * toFloats(d);
  return {a * b - c * d, rounded, hn::Abs(rounded) < all(float{kFarFromEdge})};
}

/// The multiply by 256 is exact, so a vertex snaps to the same place in every triangle and tile.
HWY_INLINE Ints snap(Floats position, float tileFromCenter) {
  const Floats bounded = clamp(position, tileFromCenter - 2 * kGuardBand, tileFromCenter + 2 * kGuardBand);
  return hn::NearestInt(bounded * all(float{kSubcells})) - all(static_cast<std::int32_t>(tileFromCenter * kSubcells));
}

struct Survivors {
  unsigned drawn = 0;
  unsigned backFacing = 0;
};

/// Snaps the corners, and drops back faces by their exact area, and triangles whose box holds no sample.
HWY_INLINE Survivors cullTriangles(const Tile& tile, const TriangleDraw& draw, const ScreenTriangles& screen,
                                   Setup& setup) {
  Survivors survivors;
  for (int at = 0; at < kBatch; at += kStep) {
    const auto cellsOn = [&](int axis, std::array<Batch<std::int32_t>, 3>& snapped, Ints& first, Ints& last) HWY_ATTR {
      for (std::size_t corner = 0; corner < 3; ++corner) {
        const PointBatch& points = screen.corners[corner];
        store(snap(load(axis == 0 ? points.x : points.y, at), tile.fromCenter[axis]), snapped[corner], at);
      }
      const Ints low = hn::Min(hn::Min(load(snapped[0], at), load(snapped[1], at)), load(snapped[2], at));
      const Ints high = hn::Max(hn::Max(load(snapped[0], at), load(snapped[1], at)), load(snapped[2], at));
      first = hn::Max(hn::ShiftRight<kSubcellBits>(low + all(kEighth - 1)), all(0));
      last = hn::Min(hn::ShiftRight<kSubcellBits>(high - all(kEighth)), all(tile.size[axis] - 1));
    };
    Ints left, right, top, bottom;
    cellsOn(0, setup.x, left, right);
    cellsOn(1, setup.y, top, bottom);
    store(hn::ShiftRight<1>(left), setup.rects.left, at);
    store(hn::ShiftRight<1>(right), setup.rects.right, at);
    store(top, setup.rects.top, at);
    store(bottom, setup.rects.bottom, at);

    const Ints x0 = load(setup.x[0], at);
    const Ints y0 = load(setup.y[0], at);
    const WideDifference wide = productDifference(load(setup.x[1], at) - x0, load(setup.y[2], at) - y0,
                                                  load(setup.x[2], at) - x0, load(setup.y[1], at) - y0);
    const Floats area = select(wide.isSmall, toFloats(wide.wrapped), wide.rounded);
    store(area, setup.area, at);
    const Mask back = area * all(static_cast<float>(draw.culledSign)) > all(0.0F);
    const Mask empty = hn::Or(hn::Or(less(right, left), less(bottom, top)), area == all(0.0F));
    survivors.drawn |= bitsOf(hn::Not(hn::Or(back, empty))) << at;
    survivors.backFacing |= bitsOf(back) << at;
  }
  return survivors;
}

HWY_INLINE void setUpEdges(Setup& setup, int at) {
  const Mask negative = load(setup.area, at) < all(0.0F);
  for (std::size_t from = 0; from < 3; ++from) {
    const Ints x = load(setup.x[from], at);
    const Ints y = load(setup.y[from], at);
    const Ints rise = load(setup.y[(from + 1) % 3], at) - y;
    const Ints run = load(setup.x[(from + 1) % 3], at) - x;
    const Ints a = select(negative, rise, hn::Neg(rise));
    const Ints b = select(negative, hn::Neg(run), run);
    // A sample exactly on an edge belongs to the triangle only if that is a left or a top edge.
    const Mask owns = hn::Or(less(all(0), a), hn::And(equal(a, all(0)), less(all(0), b)));
    // Samples lie on whole eighths, so the constant can drop its lower bits without changing any sign.
    const WideDifference whole =
        productDifference(hn::Neg(a), hn::ShiftRight<kEighthBits>(x), b, hn::ShiftRight<kEighthBits>(y));
    const Ints part =
        select(owns, all(0), all(-1)) - a * hn::And(x, all(kEighth - 1)) - b * hn::And(y, all(kEighth - 1));
    const Ints far = select(whole.rounded < all(0.0F), all(-kFarFromEdge), all(kFarFromEdge));
    const Ints c = select(whole.isSmall, whole.wrapped + hn::ShiftRight<kEighthBits>(part), far);
    EdgeBatch& edge = setup.edges[from];
    store(a, edge.a, at);
    store(b, edge.b, at);
    store(c, edge.c, at);
    store(c + hn::Max(a, a * all(2 * kEighths - 1)) + hn::Max(b, b * all(kEighths - 1)), edge.mostInward, at);
  }
}

/// Fits planes through values at the corners.
class PlaneFitter {
 public:
  HWY_INLINE PlaneFitter(const Setup& setup, int at) : at_(at) {
    const Floats area = load(setup.area, at);
    const Floats perArea = all(float{kSubcells}) / select(area == all(0.0F), all(1.0F), area);
    const auto side = [&](const std::array<Batch<std::int32_t>, 3>& position, std::size_t corner)
                          HWY_ATTR { return toFloats(load(position[corner], at) - load(position[0], at)) * perArea; };
    x1_ = side(setup.x, 1);
    y1_ = side(setup.y, 1);
    x2_ = side(setup.x, 2);
    y2_ = side(setup.y, 2);
  }

  HWY_INLINE void operator()(Floats first, Floats second, Floats third, PlaneBatch& plane) const {
    store(first, plane.start, at_);
    store((second - first) * y2_ - (third - first) * y1_, plane.across, at_);
    store((third - first) * x1_ - (second - first) * x2_, plane.down, at_);
  }

 private:
  int at_;
  Floats x1_, y1_, x2_, y2_;
};

HWY_INLINE void setUpDepth(const Frame& frame, const ScreenTriangles& screen, Setup& setup, int at) {
  const Vectors depths{load(screen.corners[0].z, at), load(screen.corners[1].z, at), load(screen.corners[2].z, at)};
  const Floats x = toFloats(load(setup.x[0], at)) * all(1.0F / kSubcells);
  const Floats y = toFloats(load(setup.y[0], at)) * all(1.0F / kSubcells);
  store(x, setup.startX, at);
  store(y, setup.startY, at);
  PlaneFitter(setup, at)(depths.x, depths.y, depths.z, setup.depth);
  const Floats nearest = hn::Max(hn::Max(depths.x, depths.y), depths.z);
  store(nearest, setup.nearest, at);
  const Floats across = load(setup.depth.across, at);
  const Floats down = load(setup.depth.down, at);
  // Snapping moves each of two faces in one plane by up to half a subcell.
  const Floats snapping = (hn::Abs(across) + hn::Abs(down)) * all(1.0F / kSubcells);
  const Floats tie = hn::Min(snapping, all(kWidestTie)) + all(frame.depthNoise);
  store(tie, setup.tie, at);

  const Floats lift = tie + all(frame.depthBoundLift);
  storeOverGroups(depths.x + lift + riseWithinGroup(depths.x, across, down, x, y), across, down, x, y, setup.depthBound,
                  at);
  store(nearest + lift, setup.nearestBound, at);
}

HWY_INLINE void setUpSurfaces(const TriangleDraw& draw, const ScreenTriangles& screen, bool smooth, Setup& setup,
                              int at) {
  store(packSlopes(load(setup.depth.across, at), load(setup.depth.down, at)), setup.slope, at);
  // A normal points at the eye where the area is negative; the others are turned round.
  const Mask negative = load(setup.area, at) < all(0.0F);
  const Floats length = select(negative, all(kBlendedNormalLength), all(-kBlendedNormalLength));
  const Vectors first = times(load(screen.normals[0], at), length);
  if (smooth) {
    const PlaneFitter fit(setup, at);
    const Vectors second = times(load(screen.normals[1], at), length);
    const Vectors third = times(load(screen.normals[2], at), length);
    fit(first.x, second.x, third.x, setup.normal[0]);
    fit(first.y, second.y, third.y, setup.normal[1]);
    fit(first.z, second.z, third.z, setup.normal[2]);
  }
  store(packNormals(first), setup.flatNormal, at);
  store(select(maskOf(screen.smooth, at), all(kCurvedBit), all(0)), setup.curved, at);
  store(load(screen.faces, at) + select(negative, all(draw.firstFaces[0]), all(draw.firstFaces[1])), setup.face, at);
  store(select(negative, all(draw.paints[0]), all(draw.paints[1])), setup.paint, at);
}

void locateTriangles(const Frame& frame, Tile& tile, const ScreenTriangles& screen, Setup& setup, unsigned lanes,
                     Patches& patches) {
  for (int at = 0; at < kBatch; at += kStep) {
    if ((lanes >> at & firstLanes(kStep)) == 0) continue;
    setUpEdges(setup, at);
    setUpDepth(frame, screen, setup, at);
  }
  tile.counts.trianglesDrawn += static_cast<unsigned>(std::popcount(lanes));
  patches.find<TriangleCoarseTest>(tile, setup, lanes);
}

void fillTriangles(const Frame& frame, Tile& tile, const TriangleDraw& draw, const ScreenTriangles& screen,
                   Setup& setup, unsigned lanes, const Patches& patches) {
  const bool smooth = (screen.smooth & lanes) != 0;
  for (int at = 0; at < kBatch; at += kStep) {
    if ((lanes >> at & firstLanes(kStep)) != 0) setUpSurfaces(draw, screen, smooth, setup, at);
  }
  if (draw.filling == Filling::Clear && smooth) {
    fillPatches<Filling::Clear, true>(frame, tile, setup, patches);
  } else if (draw.filling == Filling::Clear) {
    fillPatches<Filling::Clear, false>(frame, tile, setup, patches);
  } else if (smooth) {
    fillPatches<Filling::Opaque, true>(frame, tile, setup, patches);
  } else {
    fillPatches<Filling::Opaque, false>(frame, tile, setup, patches);
  }
}

HWY_INLINE void turnNormals(const Frame& frame, const Placement& placement, const PackedTriangles& batch, int first,
                            ScreenTriangles& screen) {
  screen.smooth = 0;
  for (int at = 0; at < kBatch; at += kStep) {
    store(load(batch.faces, first + at), screen.faces, at);
    if (frame.pass.flatNormals) {
      const Vectors origin = load(batch.corners[0], first + at);
      const Vectors a = unit(minus(load(batch.corners[1], first + at), origin));
      const Vectors b = unit(minus(load(batch.corners[2], first + at), origin));
      const Vectors normal = unit(transform(placement.cofactors, cross(a, b)));
      for (PointBatch& corner : screen.normals) store(normal, corner, at);
      continue;
    }
    const std::array packed{load(batch.normals[0], first + at), load(batch.normals[1], first + at),
                            load(batch.normals[2], first + at)};
    for (std::size_t corner = 0; corner < 3; ++corner)
      store(unit(transform(placement.cofactors, unpackNormals(packed[corner]))), screen.normals[corner], at);
    const Ints differences = hn::Or(hn::Xor(packed[0], packed[1]), hn::Xor(packed[0], packed[2]));
    screen.smooth |= bitsOf(less(all(0), hn::And(differences, all(scene::kDiagonalBit - 1)))) << at;
  }
}

/// Each block's whole triangles come before its cut ones, however many blocks a batch has, as the order settles ties.
HWY_NOINLINE void drawWithClipping(const Frame& frame, Tile& tile, const TriangleDraw& draw,
                                   const std::array<PointBatch, 3>& view, const ScreenTriangles& screen, unsigned whole,
                                   unsigned clipped) {
  ScreenTriangles pieces;
  Setup setup;
  Patches patches;
  const auto drawLanes = [&](const ScreenTriangles& triangles, unsigned lanes) HWY_ATTR {
    if (lanes != 0) lanes &= cullTriangles(tile, draw, triangles, setup).drawn;
    if (lanes == 0) return;
    locateTriangles(frame, tile, triangles, setup, lanes, patches);
    fillTriangles(frame, tile, draw, triangles, setup, lanes, patches);
  };
  for (int first = 0; first < kBatch; first += kLanes) {
    const unsigned block = firstLanes(kLanes) << first;
    drawLanes(screen, whole & block);
    for (unsigned rest = clipped & block; rest != 0;)
      drawLanes(pieces, firstLanes(clipTriangle(frame, tile, view, screen, takeLane(rest), pieces)));
  }
}

void drawTriangles(const Frame& frame, Tile& tile, const TriangleDraw& draw, const scene::TriangleBlock* blocks,
                   int count) {
  assert(count > 0 && std::abs(draw.culledSign) <= 1);
  PackedTriangles batch;
  packTriangles(draw, blocks, count, batch);
  tile.counts.clustersTurnedAway += batch.count == 0 ? 1 : 0;
  tile.counts.triangleTests += static_cast<unsigned>(batch.count);
  alignas(64) std::array<PointBatch, 3> view;
  ScreenTriangles screen;
  Setup setup;
  Patches patches;
  for (int first = 0; first < batch.count; first += kBatch) {
    unsigned clipped = 0;
    for (int at = 0; at < kBatch; at += kStep) {
      for (std::size_t corner = 0; corner < 3; ++corner) {
        const Vectors inView = toView(*draw.placement, load(batch.corners[corner], first + at));
        const Vectors onScreen = toScreen(frame, inView);
        store(inView, view[corner], at);
        store(onScreen, screen.corners[corner], at);
        clipped |= bitsOf(needsClipping(frame, tile, inView, onScreen)) << at;
      }
    }
    const unsigned whole = firstLanes(batch.count - first) & ~clipped;
    clipped &= firstLanes(batch.count - first);
    if (clipped != 0) clipped &= lanesInFrustum(frame, tile, view);
    const Survivors survivors = cullTriangles(tile, draw, screen, setup);
    tile.counts.trianglesBackFacing += static_cast<unsigned>(std::popcount(survivors.backFacing & whole));
    const unsigned lanes = survivors.drawn & whole;
    if (HWY_UNLIKELY(clipped != 0)) {
      turnNormals(frame, *draw.placement, batch, first, screen);
      drawWithClipping(frame, tile, draw, view, screen, lanes, clipped);
      continue;
    }
    if (lanes == 0) continue;
    locateTriangles(frame, tile, screen, setup, lanes, patches);
    if (patches.empty()) continue;
    turnNormals(frame, *draw.placement, batch, first, screen);
    fillTriangles(frame, tile, draw, screen, setup, lanes, patches);
  }
}

}  // namespace
}  // namespace brickshot::raster::wide::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
