// Whether a box can show in a tile.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

struct Span {
  Floats low, high;
};

/// Along one screen axis. The box is sheared along the line of sight to its middle, which keeps the bound tight.
HWY_INLINE Span spanOfBoxes(const Frame& frame, const mat3& m, int axis, Floats middle, const Vectors& half,
                            Floats largestMagnification) {
  const Floats shear = middle * all(frame.perspective);
  const Vectors reach{hn::Abs(all(m[0][axis]) - shear * all(m[0].z)), hn::Abs(all(m[1][axis]) - shear * all(m[1].z)),
                      hn::Abs(all(m[2][axis]) - shear * all(m[2].z))};
  const Floats extent =
      (dot(reach, half) * all(1.001F) + all(frame.depthNoise)) * largestMagnification + all(frame.lineReach + 0.02F);
  return {middle - extent, middle + extent};
}

unsigned viewBoxes(const Frame& frame, const Tile& tile, const Placement& placement, const scene::BoxBlock& boxes,
                   BoxViews& views) {
  const mat3& m = placement.linear;
  const vec3 depthReach = glm::abs(vec3(m[0].z, m[1].z, m[2].z));
  unsigned meeting = 0;
  for (int at = 0; at < kLanes; at += kStep) {
    const Vectors center = toView(placement, load(boxes.center, at));
    const Vectors half = load(boxes.halfSize, at);
    const Floats halfDepth = dot(all(depthReach), half) + all(frame.depthNoise);
    const Floats nearZ = center.z - halfDepth;
    const Mask crossesNear = nearZ < all(frame.nearZ);
    const Vectors middle = toScreen(frame, center);
    const Vectors front = toScreen(frame, {all(1.0F), all(1.0F), nearZ});
    const auto cellsOn = [&](int axis, Floats position, Lanes<std::int32_t>& first,
                             Lanes<std::int32_t>& last) HWY_ATTR {
      const Span span = spanOfBoxes(frame, m, axis, position, half, front.x);
      const auto size = static_cast<float>(tile.size[axis]);
      const Floats low = select(crossesNear, all(0.0F), span.low - all(tile.fromCenter[axis]));
      const Floats high = select(crossesNear, all(size), span.high - all(tile.fromCenter[axis]));
      const Mask meets = hn::And(low<all(size), high> all(0.0F));
      store(wholePart(select(meets, clamp(low, 0, size - 1), all(0.0F))), first, at);
      store(wholePart(select(meets, clamp(high, 0, size - 1), all(0.0F))), last, at);
      return meets;
    };
    const Mask meets =
        hn::And(cellsOn(0, middle.x, views.left, views.right), cellsOn(1, middle.y, views.top, views.bottom));
    store(front.z, views.nearest, at);
    meeting |= bitsOf(hn::And(meets, center.z + halfDepth >= all(frame.nearZ))) << at;
  }
  return meeting;
}

bool isHidden(const Tile& tile, const Rect& rect, const DepthBound& bound) {
  const int left = rect.left / 2;
  for (int row = rect.top; row <= rect.bottom; row += kStep) {
    const auto along = [&](const vec3& plane) HWY_ATTR { return columnOf(plane.z, plane.x, plane.y, left, row); };
    std::array fronts{along(bound.fronts[0]), along(bound.fronts[1]), along(bound.fronts[2])};
    std::array backs{along(bound.backs[0]), along(bound.backs[1]), along(bound.backs[2])};
    Floats lead = all(-1.0F);
    for (int column = left; column <= rect.right / 2; ++column) {
      const Floats entry =
          hn::Min(hn::Min(fronts[0].next(), fronts[1].next()), hn::Min(fronts[2].next(), all(bound.nearest)));
      const Floats exit = hn::Max(hn::Max(backs[0].next(), backs[1].next()), backs[2].next());
      lead = hn::Max(lead, entry - hn::Max(exit, load(tile.farthest, Tile::byColumns(column, row))));
    }
    if ((bitsOf(lead >= all(0.0F)) & firstLanes(rect.bottom - row + 1)) != 0) return false;
  }
  return true;
}

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
