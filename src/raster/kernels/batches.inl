// Picks the triangles and lines of a cluster that may show from this side, and packs them so that they fill the lanes.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::wide::HWY_NAMESPACE {
namespace {

/// A whole vector is stored at the end of what is packed, so there is room for one more.
constexpr std::size_t kPackedSize = scene::kLargestCluster + kBatch;
template <class T>
using Packed = std::array<T, kPackedSize>;
using PackedPoints = scene::PointArrays<kPackedSize>;

/// Moves the lanes of a mask to the front.
class Packer {
 public:
  HWY_INLINE explicit Packer(Mask mask) : mask_(mask), bits_(bitsOf(mask)) {}

  [[nodiscard]] HWY_INLINE int count() const { return std::popcount(bits_); }
  HWY_INLINE void append(const Vectors& points, PackedPoints& to, int end) const {
    store({packed(points.x), packed(points.y), packed(points.z)}, to, end);
  }
  HWY_INLINE void append(Ints values, Packed<std::int32_t>& to, int end) const {
    store(hn::BitCast(kI, packed(hn::BitCast(kF, values))), to, end);
  }

 private:
#if HWY_TARGET == HWY_AVX3
  [[nodiscard]] HWY_INLINE Floats packed(Floats values) const {
    return hn::Compress(values, mask_);
  }
#else
  /// Highway's Compress would copy its table to the stack at each use with AVX2.
  [[nodiscard]] HWY_INLINE Floats packed(Floats values) const {
    return hn::TableLookupLanes(values, hn::IndicesFromVec(kF, load(kOrders[bits_], 0)));
  }

  /// For each mask, its lanes in order.
  alignas(32) static constexpr auto kOrders = [] {
    std::array<std::array<std::int32_t, kStep>, std::size_t{1} << kStep> orders{};
    for (unsigned bits = 0; bits < orders.size(); ++bits) {
      std::size_t end = 0;
      for (unsigned rest = bits; rest != 0; rest &= rest - 1) orders[bits][end++] = std::countr_zero(rest);
    }
    return orders;
  }();
#endif

  Mask mask_;
  unsigned bits_;
};

/// From a block to the last of a batch, when this many items are left. A lone block is read twice.
HWY_INLINE std::size_t toLastBlock(int count) {
  return kSpan == 2 && count > kLanes ? 1 : 0;
}

/// Gives the spare lanes of the last batch a value.
template <class T>
HWY_INLINE void pad(Packed<T>& values, int end) {
  for (int at = 0; at < kBatch; at += kStep) store(all(T{0}), values, end + at);
}
HWY_INLINE void pad(PackedPoints& points, int end) {
  pad(points.x, end);
  pad(points.y, end);
  pad(points.z, end);
}

struct alignas(64) PackedTriangles {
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
                              PackedTriangles& batch) {
  assert(count <= static_cast<int>(scene::kLargestCluster));
  int end = 0;
  for (; count > 0; count -= kBatch, block += toLastBlock(count + kBatch) + 1) {
    const scene::TriangleBlock& last = block[toLastBlock(count)];
    for (int at = 0; at < kBatch; at += kStep) {
      const std::array corners{loadPoints(block->corners[0], last.corners[0], at),
                               loadPoints(block->corners[1], last.corners[1], at),
                               loadPoints(block->corners[2], last.corners[2], at)};
      Mask kept = maskOf(firstLanes(count), at);
      if (draw.facing) kept = hn::AndNot(isTurnedAway(*draw.facing, corners), kept);
      const Packer packer(kept);
      for (std::size_t corner = 0; corner < 3; ++corner) {
        packer.append(corners[corner], batch.corners[corner], end);
        packer.append(loadBoth(block->normals[corner], last.normals[corner], at), batch.normals[corner], end);
      }
      packer.append(loadBoth(block->faces, last.faces, at), batch.faces, end);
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

struct alignas(64) PackedLines {
  std::array<PackedPoints, 2> ends;
  int count;
};

/// Both control points lie on one side of the plane through the line and the eye. This needs no projection, so it
/// holds for control points behind the eye too. A point on the plane, give or take rounding, counts for either side.
HWY_INLINE Mask isSilhouette(const Vectors& sight, const Vectors& firstPlane, const Vectors& secondPlane) {
  constexpr float kSightRounding = 2e-4F;
  const Floats first = dot(firstPlane, sight);
  const Floats second = dot(secondPlane, sight);
  const Floats rounding = (hn::Abs(sight.x) + hn::Abs(sight.y) + hn::Abs(sight.z)) * all(kSightRounding);
  return hn::Not(hn::And(hn::Lt(hn::Min(first, second), hn::Neg(rounding)), hn::Gt(hn::Max(first, second), rounding)));
}

HWY_INLINE void packLines(const Frame& frame, const LineDraw& draw, const scene::LineBlock* block, int count,
                          PackedLines& batch) {
  assert(count <= static_cast<int>(scene::kLargestCluster));
  const Vectors sight = all(draw.tested ? draw.placement->sightAtOrigin(frame.perspective) : vec3(0));
  const Floats bending = all(frame.perspective * draw.placement->determinant);
  int end = 0;
  const std::size_t stride = draw.optional ? 2 : 1;
  for (; count > 0; count -= kBatch, block += (toLastBlock(count + kBatch) + 1) * stride) {
    const scene::LineBlock* last = block + toLastBlock(count) * stride;
    for (int at = 0; at < kBatch; at += kStep) {
      const auto pointsOf = [&](std::size_t offset, std::size_t which) HWY_ATTR BRICKSHOT_INLINED {
        return loadPoints(block[offset].ends[which], last[offset].ends[which], at);
      };
      const Vectors from = pointsOf(0, 0);
      Mask kept = maskOf(firstLanes(count), at);
      if (draw.tested)
        kept = hn::And(kept, isSilhouette(plus(sight, times(from, bending)), pointsOf(1, 0), pointsOf(1, 1)));
      const Packer packer(kept);
      packer.append(from, batch.ends[0], end);
      packer.append(pointsOf(0, 1), batch.ends[1], end);
      end += packer.count();
    }
  }
  for (PackedPoints& points : batch.ends) pad(points, end);
  batch.count = end;
}

/// A bit for each triangle or line, given by its points in view space, that may lie within the tile's frustum.
template <std::size_t kPoints>
HWY_NOINLINE unsigned lanesInFrustum(const Frame& frame, const Tile& tile,
                                     const std::array<PointBatch, kPoints>& points) {
  unsigned outside = 0;
  for (int at = 0; at < kBatch; at += kStep) {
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

}  // namespace
}  // namespace brickshot::raster::wide::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
