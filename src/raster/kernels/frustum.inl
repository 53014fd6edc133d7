// Whether something lies wholly outside a tile's frustum, told in view space. This needs no projection, so it holds
// beside and behind the eye too, where everything would otherwise be clipped in every tile: the trivial rejection of
// Cohen and Sutherland's outcodes.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

/// Whether all lies behind the near plane, or outside one side. `least(normal)` is the least dot product of what is
/// tested with a normal in view space.
template <class Least>
HWY_INLINE Mask isOutsideFrustum(const Frame& frame, const Tile& tile, const Least& least) {
  // A few roundings of a float, as a share.
  constexpr float kRounding = 1e-6F;
  const float room = frame.lineReach + 1;
  Mask outside = least(vec3(0, 0, -1)) > all(frame.depthNoise - frame.nearZ);
  for (int axis = 0; axis < 2; ++axis) {
    for (const float sign : {-1.0F, 1.0F}) {
      // A point is outside if sign * position / w > bound, where w = 1 + perspective * z.
      const float bound = sign * tile.fromCenter[axis] + (sign > 0 ? static_cast<float>(tile.size[axis]) : 0) + room;
      vec3 normal(0, 0, -bound * frame.perspective);
      normal[axis] = sign;
      const float rounding = 2 * frame.depthNoise * (1 + std::abs(normal.z)) + std::abs(bound) * kRounding;
      outside = hn::Or(outside, least(normal) > all(bound + rounding));
    }
  }
  return outside;
}

/// A bit for each triangle or line, given by its points in view space, that may lie within the frustum.
template <std::size_t kPoints>
HWY_NOINLINE unsigned lanesInFrustum(const Frame& frame, const Tile& tile,
                                     const std::array<scene::PointLanes, kPoints>& points) {
  unsigned outside = 0;
  for (int at = 0; at < kLanes; at += kStep) {
    const auto least = [&](const vec3& normal) HWY_ATTR BRICKSHOT_INLINED {
      Floats product = dot(all(normal), load(points[0], at));
      for (std::size_t point = 1; point < kPoints; ++point)
        product = hn::Min(product, dot(all(normal), load(points[point], at)));
      return product;
    };
    outside |= bitsOf(isOutsideFrustum(frame, tile, least)) << at;
  }
  return ~outside;
}

/// The same for boxes of a mesh.
HWY_NOINLINE unsigned boxesInFrustum(const Frame& frame, const Tile& tile, const Placement& placement,
                                     const scene::BoxBlock& boxes) {
  unsigned outside = 0;
  for (int at = 0; at < kLanes; at += kStep) {
    const Vectors center = toView(placement, load(boxes.center, at));
    const auto least = [&](const vec3& normal) HWY_ATTR BRICKSHOT_INLINED {
      return dot(all(normal), center) -
             dot(all(glm::abs(normal * placement.linear) * kBoxGrowth), load(boxes.halfSize, at));
    };
    outside |= bitsOf(isOutsideFrustum(frame, tile, least)) << at;
  }
  return ~outside;
}

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
