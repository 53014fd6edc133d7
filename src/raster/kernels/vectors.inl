// The kernels come in two widths. A block of eight lanes takes one narrow vector, two or eight, by the instruction set.
// A wide vector is the same, but for AVX-512, where it holds two blocks or two groups.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

constexpr int kMostLanes = kLanes;
#include "raster/kernels/arithmetic.inl"

/// Like storeWhere, for what is not read again soon: a load must wait until a masked store has reached the cache.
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

/// A bit for each group or stack in a row of them whose entry is not `value`.
template <std::size_t kSize>
HWY_INLINE std::uint32_t columnsOtherThan(std::uint8_t value, const std::array<std::uint8_t, kSize>& byGroup, int row) {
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

namespace brickshot::raster::wide::HWY_NAMESPACE {
namespace {

constexpr int kMostLanes = kWidestBatch;
#include "raster/kernels/arithmetic.inl"

namespace narrow = raster::HWY_NAMESPACE;

/// How many blocks or groups a vector spans. Where it is 1, the second of each pair below is ignored.
constexpr int kSpan = kBatch / kLanes;
/// From a group to the last of those that a vector spans.
constexpr std::size_t kToLastGroup = std::size_t{kSpan - 1} * kRowGroups;

#if HWY_TARGET == HWY_AVX3
template <class Half>
HWY_INLINE auto join(Half first, Half second) {
  return hn::Combine(hn::Twice<hn::DFromV<Half>>(), second, first);
}
template <class Vector>
HWY_INLINE auto halfOf(Vector whole, int which) {
  const hn::Half<hn::DFromV<Vector>> tag;
  return which == 0 ? hn::LowerHalf(tag, whole) : hn::UpperHalf(tag, whole);
}
/// Each half's least value, in all of its lanes.
HWY_INLINE Floats leastOfHalves(Floats values) {
  values = hn::Min(values, hn::Shuffle2301(values));
  values = hn::Min(values, hn::Shuffle1032(values));
  return hn::Min(values, hn::SwapAdjacentBlocks(values));
}
#else
template <class Half>
HWY_INLINE Half join(Half first, Half /*second*/) {
  return first;
}
template <class Vector>
HWY_INLINE Vector halfOf(Vector whole, int /*which*/) {
  return whole;
}
HWY_INLINE Floats leastOfHalves(Floats values) {
  return hn::MinOfLanes(kF, values);
}
#endif

template <class Number>
HWY_INLINE auto both(Number first, Number second) {
  return join(narrow::all(first), narrow::all(second));
}
template <class Array>
HWY_INLINE auto loadBoth(const Array& first, const Array& second, int at) {
  return join(narrow::load(first, at), narrow::load(second, at));
}
template <class Array>
HWY_INLINE auto loadTwice(const Array& from, int at) {
  return loadBoth(from, from, at);
}
HWY_INLINE Vectors loadPoints(const scene::PointLanes& first, const scene::PointLanes& second, int at) {
  return {loadBoth(first.x, second.x, at), loadBoth(first.y, second.y, at), loadBoth(first.z, second.z, at)};
}
template <class Vector, class Array>
HWY_INLINE void storeBoth(Vector values, Array& first, Array& second, int at) {
  narrow::store(halfOf(values, 0), first, at);
  if constexpr (kSpan == 2) narrow::store(halfOf(values, 1), second, at);
}
HWY_INLINE narrow::Mask halfOfMask(Mask mask, [[maybe_unused]] int which) {
#if HWY_TARGET == HWY_AVX3
  return {static_cast<__mmask8>(which == 0 ? mask.raw : _kshiftri_mask16(mask.raw, kLanes))};
#else
  return mask;
#endif
}

}  // namespace
}  // namespace brickshot::raster::wide::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
