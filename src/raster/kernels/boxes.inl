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

bool isHidden(const Frame& frame, const Tile& tile, const Rect& rect, const DepthBound& bound) {
  const auto& [first, second, third] = bound.planes;
  const Vectors across = all(vec3(first.x, second.x, third.x));
  const Vectors down = all(vec3(first.y, second.y, third.y));
  const Vectors step = times(across, all(2.0F));
  const Floats nearest = all(bound.nearest);
  const int left = rect.left / 2;
  for (int at = 0; at < kLanes; at += kStep) {
    const Vectors start = plus(all(vec3(first.z, second.z, third.z)),
                               times(across, samplesX(frame, at) + all(static_cast<float>(left * 2))));
    // The middle rows are the likeliest to show, so they come first.
    const int rows = rect.bottom - rect.top + 1;
    for (int count = 0, row = rect.top + rows / 2; count < rows;
         ++count, row = row == rect.bottom ? rect.top : row + 1) {
      Vectors planes = plus(start, times(down, samplesY(frame, at) + all(kRowY[static_cast<std::size_t>(row)])));
      const Surfaces* group = &tile.opaque[Tile::groupAt(left, row)];
      Floats lead = all(-1.0F);
      for (int column = left; column <= rect.right / 2; ++column, ++group, planes = plus(planes, step)) {
        lead = hn::Max(lead, hn::Min(hn::Min(planes.x, planes.y), hn::Min(planes.z, nearest)) - load(group->depth, at));
      }
      if (!none(lead >= all(0.0F))) return false;
    }
  }
  return true;
}

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
