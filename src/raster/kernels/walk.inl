// Most triangles and lines touch a handful of groups, so mispredicted branches would cost more than their arithmetic.
// Each is therefore walked in one loop without branches, which lists the groups it may show in; a second loop writes
// them.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

/// The first and last group to visit in each row. The first must lie in the tile, even where the last is before it.
struct RowSpans {
  std::array<std::int32_t, kTileHeight + kLanes + 1> first, last;
};

HWY_INLINE void storeSpans(Floats first, Floats last, RowSpans& spans, int row) {
  store(wholePart(clamp(first, 0, kRowGroups - 1)), spans.first, row);
  store(wholePart(clamp(last, 0, kRowGroups - 1)), spans.last, row);
}

/// Multiples of a step, since loading one into all lanes is cheaper than converting and spreading a number.
template <class Number>
constexpr std::array<Number, std::max(kRowGroups, kTileHeight)> multiplesOf(Number step) {
  std::array<Number, std::max(kRowGroups, kTileHeight)> multiples{};
  for (std::size_t index = 0; index < multiples.size(); ++index) multiples[index] = step * static_cast<Number>(index);
  return multiples;
}
constexpr auto kGroupX = multiplesOf(2.0F);
constexpr auto kRowY = multiplesOf(1.0F);
constexpr auto kGroupEighths = multiplesOf(16);
constexpr auto kRowEighths = multiplesOf(8);

/// 1 if any lane is set, else 0, without a branch.
HWY_INLINE std::uint64_t anyAsNumber(Mask mask) {
  return (bitsOf(mask) + 255U) >> 8U;
}

class Walk {
 public:
  Walk(const RowSpans& spans, int top)
      : spans_(spans), row_(top), column_(spans.first[static_cast<std::size_t>(top)]) {}

  [[nodiscard]] int row() const { return row_; }
  [[nodiscard]] int column() const { return column_; }
  [[nodiscard]] std::size_t group() const { return Tile::groupAt(column_, row_); }

  HWY_INLINE void advance() {
    const auto row = static_cast<std::size_t>(row_);
    // All ones at a row's end. As a mask, the compiler cannot turn it back into a branch.
    const int wraps = (spans_.last[row] - column_ - 1) >> 31;
    column_ = ((column_ + 1) & ~wraps) | (spans_.first[row + 1] & wraps);
    row_ -= wraps;
  }

 private:
  const RowSpans& spans_;
  int row_;
  int column_;
};

/// Groups that wait to be written, each with two vectors of values and the lane of its triangle or line.
/// Every visited group takes an entry, and a word of bits tells which count. Packing them instead would make each
/// store's address wait for the test before it, and on many servers no later load may pass such a store.
struct alignas(32) Candidates {
  static constexpr std::size_t kCapacity = 64;
  std::array<std::array<float, kStep>, kCapacity> depths, squareDistances;
  std::array<std::uint32_t, kCapacity> groups, lanes;
};

/// Fails every depth test, even against nothing.
constexpr float kUncovered = 2 * kFarDepth;

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
