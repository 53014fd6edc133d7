// Picks the triangles and lines of a cluster that may show from this side, and packs them so that they fill the lanes.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

/// A whole vector is stored at the end of what is packed, so there is room for one more.
template <class T>
using Packed = std::array<T, scene::kLargestCluster + kLanes>;

struct PackedPoints {
  Packed<float> x, y, z;
};

HWY_INLINE Vectors load(const PackedPoints& from, int at) {
  return {load(from.x, at), load(from.y, at), load(from.z, at)};
}

/// Moves the lanes of a mask to the front. Highway's Compress would copy its table to the stack at each use with AVX2.
class Packer {
 public:
  HWY_INLINE explicit Packer(Mask mask)
      : bits_(bitsOf(mask)), order_(hn::IndicesFromVec(kF, load(kOrders[bits_], 0))) {}

  [[nodiscard]] HWY_INLINE int count() const { return std::popcount(bits_); }
  HWY_INLINE void append(const Vectors& points, PackedPoints& to, int end) const {
    store(hn::TableLookupLanes(points.x, order_), to.x, end);
    store(hn::TableLookupLanes(points.y, order_), to.y, end);
    store(hn::TableLookupLanes(points.z, order_), to.z, end);
  }
  HWY_INLINE void append(Ints values, Packed<std::int32_t>& to, int end) const {
    store(hn::BitCast(kI, hn::TableLookupLanes(hn::BitCast(kF, values), order_)), to, end);
  }

 private:
  /// For each mask, its lanes in order.
  alignas(32) static constexpr auto kOrders = [] {
    std::array<std::array<std::int32_t, kStep>, std::size_t{1} << kStep> orders{};
    for (unsigned bits = 0; bits < orders.size(); ++bits) {
      std::size_t end = 0;
      for (unsigned rest = bits; rest != 0; rest &= rest - 1) orders[bits][end++] = std::countr_zero(rest);
    }
    return orders;
  }();

  unsigned bits_;
  decltype(hn::IndicesFromVec(kF, Ints())) order_;
};

/// Gives the spare lanes of the last block a value.
template <class T>
HWY_INLINE void pad(Packed<T>& values, int end) {
  for (int at = 0; at < kLanes; at += kStep) store(all(T{0}), values, end + at);
}
HWY_INLINE void pad(PackedPoints& points, int end) {
  pad(points.x, end);
  pad(points.y, end);
  pad(points.z, end);
}

struct alignas(32) TriangleBatch {
  std::array<PackedPoints, 3> corners;
  std::array<Packed<std::int32_t>, 3> normals;
  Packed<std::int32_t> faces;
  int count;
};

HWY_INLINE Mask isTurnedAway(const FacingTest& test, const std::array<Vectors, 3>& corners) {
  const Vectors a = minus(corners[1], corners[0]);
  const Vectors b = minus(corners[2], corners[0]);
  const Floats facing = dot(cross(a, b), plus(all(test.sight), times(corners[0], all(test.bending))));
  // (|a| + |b|)^2 is at most twice the sum of their squares.
  return facing * hn::Abs(facing) > all(2 * test.margin * test.margin) * (dot(a, a) + dot(b, b));
}

HWY_INLINE void packTriangles(const TriangleDraw& draw, const scene::TriangleBlock* block, int count,
                              TriangleBatch& batch) {
  assert(count <= static_cast<int>(scene::kLargestCluster));
  int end = 0;
  for (; count > 0; count -= kLanes, ++block) {
    for (int at = 0; at < kLanes; at += kStep) {
      const std::array corners{load(block->corners[0], at), load(block->corners[1], at), load(block->corners[2], at)};
      Mask kept = maskOf(firstLanes(count) & draw.lanes, at);
      if (draw.facing) kept = hn::AndNot(isTurnedAway(*draw.facing, corners), kept);
      const Packer packer(kept);
      for (std::size_t corner = 0; corner < 3; ++corner) {
        packer.append(corners[corner], batch.corners[corner], end);
        packer.append(load(block->normals[corner], at), batch.normals[corner], end);
      }
      packer.append(load(block->faces, at), batch.faces, end);
      end += packer.count();
    }
  }
  for (std::size_t corner = 0; corner < 3; ++corner) {
    pad(batch.corners[corner], end);
    pad(batch.normals[corner], end);
  }
  pad(batch.faces, end);
  batch.count = end;
}

struct alignas(32) LineBatch {
  std::array<PackedPoints, 2> ends;
  int count;
};

/// Both control points lie on one side of the plane through the line and the eye. This needs no projection, so it
/// holds for control points behind the eye too. A point on the plane, give or take rounding, counts for either side.
HWY_INLINE Mask isSilhouette(const Vectors& sight, const scene::LineBlock& planes, int at) {
  constexpr float kSightRounding = 2e-4F;
  const Floats first = dot(load(planes.ends[0], at), sight);
  const Floats second = dot(load(planes.ends[1], at), sight);
  const Floats rounding = (hn::Abs(sight.x) + hn::Abs(sight.y) + hn::Abs(sight.z)) * all(kSightRounding);
  return hn::Not(hn::And(hn::Lt(hn::Min(first, second), hn::Neg(rounding)), hn::Gt(hn::Max(first, second), rounding)));
}

HWY_INLINE void packLines(const Frame& frame, const LineDraw& draw, const scene::LineBlock* block, int count,
                          LineBatch& batch) {
  assert(count <= static_cast<int>(scene::kLargestCluster));
  const Vectors sight = all(draw.tested ? draw.placement->sightAtOrigin(frame.perspective) : vec3(0));
  const Floats bending = all(frame.perspective * draw.placement->determinant);
  int end = 0;
  for (; count > 0; count -= kLanes, block += draw.optional ? 2 : 1) {
    for (int at = 0; at < kLanes; at += kStep) {
      const Vectors from = load(block->ends[0], at);
      Mask kept = maskOf(firstLanes(count), at);
      if (draw.tested) kept = hn::And(kept, isSilhouette(plus(sight, times(from, bending)), block[1], at));
      const Packer packer(kept);
      packer.append(from, batch.ends[0], end);
      packer.append(load(block->ends[1], at), batch.ends[1], end);
      end += packer.count();
    }
  }
  for (PackedPoints& points : batch.ends) pad(points, end);
  batch.count = end;
}

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
