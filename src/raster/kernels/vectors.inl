// Short names for Highway's vectors. A block of eight lanes takes one vector, two or eight, by the instruction set.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, kLanes> kF;
constexpr hn::RebindToSigned<decltype(kF)> kI;
constexpr int kStep = static_cast<int>(hn::MaxLanes(kF));
using Floats = hn::Vec<decltype(kF)>;
using Ints = hn::Vec<decltype(kI)>;
using Mask = hn::Mask<decltype(kF)>;

HWY_INLINE Floats all(float value) {
  return hn::Set(kF, value);
}
HWY_INLINE Ints all(std::int32_t value) {
  return hn::Set(kI, value);
}

template <std::size_t kSize>
HWY_INLINE Floats load(const std::array<float, kSize>& from, int at) {
  return hn::LoadU(kF, from.data() + at);
}
template <std::size_t kSize>
HWY_INLINE Ints load(const std::array<std::int32_t, kSize>& from, int at) {
  return hn::LoadU(kI, from.data() + at);
}
template <std::size_t kSize>
HWY_INLINE void store(Floats value, std::array<float, kSize>& to, int at) {
  hn::StoreU(value, kF, to.data() + at);
}
template <std::size_t kSize>
HWY_INLINE void store(Ints value, std::array<std::int32_t, kSize>& to, int at) {
  hn::StoreU(value, kI, to.data() + at);
}

HWY_INLINE Floats select(Mask mask, Floats yes, Floats no) {
  return hn::IfThenElse(mask, yes, no);
}
HWY_INLINE Ints select(Mask mask, Ints yes, Ints no) {
  return hn::IfThenElse(hn::RebindMask(kI, mask), yes, no);
}
template <class Vector, class Array>
HWY_INLINE void storeWhere(Mask mask, Vector value, Array& to, int at) {
  store(select(mask, value, load(to, at)), to, at);
}
/// The same for what is not read again soon: a load must wait until a masked store has reached the cache.
template <class Vector, class Array>
HWY_INLINE void storeForLater(Mask mask, Vector value, Array& to, int at) {
#if HWY_TARGET == HWY_AVX3
  const hn::DFromV<Vector> tag;
  hn::BlendedStore(value, hn::RebindMask(tag, mask), tag, to.data() + at);
#else
  // The masked stores of AVX2 are slower than this on many processors.
  storeWhere(mask, value, to, at);
#endif
}

HWY_INLINE Mask less(Ints a, Ints b) {
  return hn::RebindMask(kF, a < b);
}
HWY_INLINE Mask equal(Ints a, Ints b) {
  return hn::RebindMask(kF, a == b);
}
HWY_INLINE bool none(Mask mask) {
  return hn::AllFalse(kF, mask);
}
HWY_INLINE unsigned bitsOf(Mask mask) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(kF, mask, bits.data());
  return bits[0];
}
HWY_INLINE Mask maskOf(unsigned bits, int at) {
#if HWY_TARGET == HWY_AVX3
  const std::array<std::uint8_t, 8> bytes{static_cast<std::uint8_t>(bits >> at)};
  return hn::LoadMaskBits(kF, bytes.data());
#else
  static constexpr Lanes<std::int32_t> kLaneBits{1, 2, 4, 8, 16, 32, 64, 128};
  return less(all(0), hn::And(load(kLaneBits, at), all(static_cast<std::int32_t>(bits))));
#endif
}
/// Removes the lowest set bit, and returns its place.
HWY_INLINE std::size_t takeLane(unsigned& bits) {
  const int lane = std::countr_zero(bits);
  bits &= bits - 1;
  return static_cast<std::size_t>(lane);
}
HWY_INLINE unsigned firstLanes(int count) {
  return (1U << static_cast<unsigned>(std::min(count, kLanes))) - 1;
}

HWY_INLINE Floats toFloats(Ints value) {
  return hn::ConvertTo(kF, value);
}
HWY_INLINE Floats clamp(Floats value, float low, float high) {
  return hn::Min(hn::Max(value, all(low)), all(high));
}
/// For values from 0 up, within the range of the result.
HWY_INLINE Ints wholePart(Floats value) {
  return hn::ConvertTo(kI, value);
}
/// For magnitudes below 2^22: adding 1.5 * 2^23 leaves the nearest whole number in the low bits.
HWY_INLINE Ints nearestInts(Floats value) {
  constexpr float kShift = 1.5F * (1 << 23);
  return hn::BitCast(kI, value + all(kShift)) - all(std::bit_cast<std::int32_t>(kShift));
}

struct Vectors {
  Floats x, y, z;
};

HWY_INLINE Vectors all(const vec3& v) {
  return {all(v.x), all(v.y), all(v.z)};
}
HWY_INLINE Vectors load(const scene::PointLanes& from, int at) {
  return {load(from.x, at), load(from.y, at), load(from.z, at)};
}
HWY_INLINE void store(const Vectors& v, scene::PointLanes& to, int at) {
  store(v.x, to.x, at);
  store(v.y, to.y, at);
  store(v.z, to.z, at);
}
HWY_INLINE Vectors plus(const Vectors& a, const Vectors& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
HWY_INLINE Vectors minus(const Vectors& a, const Vectors& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
HWY_INLINE Vectors times(const Vectors& v, Floats factor) {
  return {v.x * factor, v.y * factor, v.z * factor};
}
HWY_INLINE Vectors select(Mask mask, const Vectors& yes, const Vectors& no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y), select(mask, yes.z, no.z)};
}
HWY_INLINE Floats dot(const Vectors& a, const Vectors& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
HWY_INLINE Vectors cross(const Vectors& a, const Vectors& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
HWY_INLINE Vectors unit(const Vectors& v) {
  return times(v, all(1.0F) / hn::Sqrt(dot(v, v) + all(1e-30F)));
}
HWY_INLINE Vectors transform(const mat3& m, const Vectors& v) {
  return plus(plus(times(all(m[0]), v.x), times(all(m[1]), v.y)), times(all(m[2]), v.z));
}
HWY_INLINE Vectors toView(const Placement& placement, const Vectors& point) {
  return plus(transform(placement.linear, point), all(placement.offset));
}
/// To cells from the picture's middle, and depth. Only for points beyond the near plane.
HWY_INLINE Vectors toScreen(const Frame& frame, const Vectors& view) {
  const Floats magnification = all(1.0F) / (all(1.0F) + all(frame.perspective) * hn::Max(view.z, all(frame.nearZ)));
  return {view.x * magnification, view.y * magnification, hn::Neg(view.z * magnification)};
}
HWY_INLINE Mask needsClipping(const Frame& frame, const Tile& tile, const Vectors& view, const Vectors& screen) {
  const Floats distance =
      hn::Max(hn::Abs(screen.x - all(tile.fromCenter.x)), hn::Abs(screen.y - all(tile.fromCenter.y)));
  return hn::Or(hn::Lt(view.z, all(frame.nearZ)), hn::Gt(distance, all(kGuardBand)));
}

/// Of length kNormalLength.
HWY_INLINE Vectors unpackNormals(Ints packed) {
  const auto field = [](Ints bits) HWY_ATTR {
    return toFloats(hn::And(bits, all(scene::kNormalField)) - all(scene::kNormalZero));
  };
  return {field(packed), field(hn::ShiftRight<scene::kNormalBits>(packed)),
          field(hn::ShiftRight<2 * scene::kNormalBits>(packed))};
}
/// From a length of at most kNormalLength. Adding 2^23 leaves the nearest whole number in the low bits.
HWY_INLINE Ints packNormals(const Vectors& normal) {
  constexpr float kShift = (1 << 23) + scene::kNormalZero;
  const Ints x = hn::And(hn::BitCast(kI, normal.x + all(kShift)), all(scene::kNormalField));
  const Ints y = hn::And(hn::BitCast(kI, normal.y + all(kShift)), all(scene::kNormalField));
  return hn::Or(hn::Or(x, hn::ShiftLeft<scene::kNormalBits>(y)),
                hn::ShiftLeft<2 * scene::kNormalBits>(hn::BitCast(kI, normal.z + all(kShift))));
}

constexpr std::int32_t kUpperHalf = ~0xFFFF;
constexpr std::int32_t kHalfOfLastPlace = 0x8000;
/// Two floats, each rounded to its upper half (bfloat16).
HWY_INLINE Ints packSlopes(Floats across, Floats down) {
  const Ints lower = hn::And(hn::ShiftRight<16>(hn::BitCast(kI, down) + all(kHalfOfLastPlace)), all(~kUpperHalf));
  return hn::Or(hn::And(hn::BitCast(kI, across) + all(kHalfOfLastPlace), all(kUpperHalf)), lower);
}
HWY_INLINE Floats slopesAcross(Ints packed) {
  return hn::BitCast(kF, hn::And(packed, all(kUpperHalf)));
}
HWY_INLINE Floats slopesDown(Ints packed) {
  return hn::BitCast(kF, hn::ShiftLeft<16>(packed));
}

/// A bit for each group in a row of the tile whose entry is not `value`.
HWY_INLINE std::uint32_t columnsOtherThan(std::uint8_t value, const std::array<std::uint8_t, kTileGroups>& byGroup,
                                          int row) {
  static_assert(kRowGroups == 32 && std::endian::native == std::endian::little);
  constexpr hn::CappedTag<std::uint8_t, kRowGroups> kBytes;
  std::uint32_t equal = 0;
  for (int column = 0; column < kRowGroups; column += static_cast<int>(hn::MaxLanes(kBytes))) {
    std::array<std::uint8_t, sizeof(std::uint64_t)> bits{};
    hn::StoreMaskBits(kBytes, hn::LoadU(kBytes, &byGroup[Tile::groupAt(column, row)]) == hn::Set(kBytes, value),
                      bits.data());
    equal |= static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(bits)) << column;
  }
  return ~equal;
}

/// The positions of a group's samples, in cells from its corner.
HWY_INLINE Floats samplesX(const Frame& frame, int at) {
  return load(frame.sampleCellX, at);
}
HWY_INLINE Floats samplesY(const Frame& frame, int at) {
  return load(frame.sampleCellY, at);
}

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
