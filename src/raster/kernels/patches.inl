// Triangles and lines are drawn in two passes. The first takes one group to a lane, and drops the groups that the shape
// misses or is hidden in. The second takes one sample to a lane, in the groups that are left.
// This is the hierarchical descent of Abrash, "Rasterization on Larrabee", 2009, with two levels.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::wide::HWY_NAMESPACE {
namespace {

/// Multiples of a step, since loading one into all lanes is cheaper than converting and spreading a number.
template <class Number>
constexpr auto multiplesOf(Number step) {
  std::array<Number, std::max(kRowGroups, kTileHeight) + kLanes> multiples{};
  for (std::size_t index = 0; index < multiples.size(); ++index) multiples[index] = step * static_cast<Number>(index);
  return multiples;
}
constexpr auto kGroupX = multiplesOf(2.0F);
constexpr auto kRowY = multiplesOf(1.0F);
constexpr auto kGroupEighths = multiplesOf(2 * kEighths);
constexpr auto kRowEighths = multiplesOf(kEighths);

/// A function's values in a column of groups, which moves to the right.
template <class Vector>
struct Column {
  Vector values, step;

  HWY_INLINE Vector next() {
    const Vector current = values;
    values = values + step;
    return current;
  }
};

/// Like PlaneLanes.
struct PlaneBatch {
  Batch<float> start, across, down;
};

/// The most that a function adds from a group's middle to a sample, with room for the rounding of both passes.
/// It is `value` at the point (x, y).
HWY_INLINE Floats riseWithinGroup(Floats value, Floats across, Floats down, Floats x, Floats y) {
  // About 32 roundings of 2^-24 each: one for each column that a value is stepped across.
  constexpr float kRounding = 2e-6F;
  return hn::Abs(value) * all(kRounding) +
         hn::Abs(across) * (all(kSampleSpread.x) + (hn::Abs(x) + all(float{kTileWidth})) * all(kRounding)) +
         hn::Abs(down) * (all(kSampleSpread.y) + (hn::Abs(y) + all(float{kTileHeight})) * all(kRounding));
}

/// Stores the function that is `value` at (x, y), as one of the middles of groups.
HWY_INLINE void storeOverGroups(Floats value, Floats across, Floats down, Floats x, Floats y, PlaneBatch& plane,
                                int at) {
  store(value + across * (all(kGroupMiddle.x) - x) + down * (all(kGroupMiddle.y) - y), plane.start, at);
  store(across, plane.across, at);
  store(down, plane.down, at);
}

/// A vector holds kSpan columns side by side.
template <class Planes>
HWY_INLINE Column<Floats> columnOf(const Planes& plane, std::size_t lane, int column, int row) {
  const Floats across = all(plane.across[lane]);
  return {all(plane.start[lane]) + across * (all(kGroupX[static_cast<std::size_t>(column)]) + both(0.0F, 2.0F)) +
              all(plane.down[lane]) * loadTwice(kRowY, row),
          across * all(2.0F * kSpan)};
}

/// The farthest depths in kSpan columns, from a row down.
HWY_INLINE Floats farthestIn(const Tile& tile, int column, int row) {
  const int place = Tile::byColumns(column, row);
  return join(narrow::load(tile.farthest, place), narrow::load(tile.farthest, place + (kSpan - 1) * kTileHeight));
}

/// In groups and rows; all four are inclusive.
struct RectBatch {
  Batch<std::int32_t> left, top, right, bottom;
};

/// A patch has one byte for each column, and in that one bit for each row.
HWY_INLINE std::uint32_t firstRowsOfPatch(int count) {
  constexpr std::uint32_t kInEachByte = 0x01010101U;
  return narrow::firstLanes(count) * kInEachByte;
}
HWY_INLINE std::uint32_t firstColumnsOfPatch(int count) {
  return ~0U >> (kLanes * (kPatchColumns - std::min(count, kPatchColumns)));
}

// Conditions as masks of all ones or none. Written with ?:, the compiler would turn them back into branches, which
// mispredict here about once for each shape.
HWY_INLINE int onesIfNegative(int value) {
  return value >> 31;
}
HWY_INLINE std::uint32_t onesIfZero(std::uint32_t value) {
  return static_cast<std::uint32_t>((std::uint64_t{value} - 1) >> 32U);
}

/// The groups in which a batch of triangles or lines may show, by patches of kPatchColumns columns and kLanes rows.
class Patches {
 public:
  /// A CoarseTest starts `from` a shape and a group. Its `next` takes one column's farthest depths after another.
  template <class CoarseTest, class Shapes>
  HWY_NOINLINE void find(const Tile& tile, const Shapes& HWY_RESTRICT shapes, unsigned lanes) {
    const RectBatch& rects = shapes.rects;
    std::size_t tested = 0;
    while (lanes != 0) {
      const std::size_t lane = takeLane(lanes);
      const int left = rects.left[lane];
      const int right = rects.right[lane];
      const int bottom = rects.bottom[lane];
      for (int row = rects.top[lane] & -kSpan, column = left; row <= bottom;) {
        std::uint32_t groups = 0;
        for (int at = 0; at < kLanes; at += kStep) {
          CoarseTest test = CoarseTest::from(shapes, lane, column, row + at);
#pragma GCC unroll 4
          for (int offset = 0; offset < kPatchColumns; offset += kSpan)
            groups |= bitsOf(test.next(farthestIn(tile, column + offset, row + at))) << (offset * kLanes + at);
        }
        groups &= firstRowsOfPatch(bottom - row + 1) & firstColumnsOfPatch(right - column + 1);
        if constexpr (kSpan == 2) groups = (groups | groups >> 1U) & kEvenRows;
        assert(tested + 1 < list_.size());
        list_[tested++] = {groups, static_cast<std::uint16_t>(lane), static_cast<std::uint8_t>(column),
                           static_cast<std::uint8_t>(row)};
        // On to the next patch, or after a row's last to the first of the next row.
        const int wraps = onesIfNegative(right - (column + kPatchColumns));
        column = ((column + kPatchColumns) & ~wraps) | (left & wraps);
        row += kLanes & wraps;
      }
    }
    // Empty patches are dropped in a loop of their own. In the one above, each store's address would wait for a test,
    // and with speculative store bypass turned off, as on many servers, so would every load after it.
    std::size_t kept = 0;
    std::size_t groups = 0;
    for (std::size_t index = 0; index < tested; ++index) {
      const Patch patch = list_[index];
      list_[kept] = patch;
      kept += patch.groups != 0 ? 1 : 0;
      groups += static_cast<std::size_t>(std::popcount(patch.groups));
    }
    list_[kept] = {};
    isDense_ = groups >= kept * kDenseGroups;
  }

  [[nodiscard]] bool empty() const {
    return list_[0].groups == 0;
  }

  /// Calls `visit(spread(lane), column, row)`, which is to take kSpan groups, from that row down.
  template <class Spread, class Visit>
  HWY_INLINE void forEachGroup(const Spread& spread, const Visit& visit) const {
    if (isDense_) {
      for (const Patch* patch = list_.data(); patch->groups != 0; ++patch) {
        const auto shape = spread(std::size_t{patch->lane});
        const std::size_t column = patch->column;
        const std::size_t row = patch->row;
        for (std::uint32_t rest = patch->groups; rest != 0;) {
          const std::size_t bit = takeLane(rest);
          visit(shape, column + bit / kLanes, row + bit % kLanes);
        }
      }
      return;
    }
    // Most shapes have a handful of groups, so mispredicted branches would cost more than their arithmetic. Hence one
    // loop for all.
    const Patch* patch = list_.data();
    for (std::uint32_t rest = patch->groups; rest != 0;) {
      const auto bit = static_cast<std::size_t>(std::countr_zero(rest));
      visit(spread(std::size_t{patch->lane}), patch->column + bit / kLanes, patch->row + bit % kLanes);
      rest &= rest - 1;
      // If that was the patch's last group, go on to the next patch. The list's empty end stops the loop.
      const std::uint32_t done = onesIfZero(rest);
      rest |= patch[1].groups & done;
      patch += done & 1U;
    }
  }

 private:
  struct Patch {
    /// Column by column.
    std::uint32_t groups;
    std::uint16_t lane;
    std::uint8_t column, row;
  };

  /// With this many groups to a patch, a loop for each patch pays for its mispredicted end.
  static constexpr std::size_t kDenseGroups = 8 / kSpan;
  static constexpr std::uint32_t kEvenRows = 0x55555555U;

  bool isDense_;
  /// It ends with an empty one.
  std::array<Patch, kBatch * kTileGroups / (kPatchColumns * kLanes) + 1> list_;
};

/// Where the samples of kSpan groups lie, from the first one's corner. It is read once, to stay in registers.
class SampleGrid {
 public:
  HWY_INLINE explicit SampleGrid(const Frame& frame) : SampleGrid(frame, std::make_integer_sequence<int, kParts>()) {}

  [[nodiscard]] HWY_INLINE Ints eighthsX(std::size_t column, int at) const {
    return partAt(at).eighthsX + all(kGroupEighths[column]);
  }
  [[nodiscard]] HWY_INLINE Ints eighthsY(std::size_t row, int at) const {
    return partAt(at).eighthsY + all(kRowEighths[row]);
  }
  /// In cells from a point.
  [[nodiscard]] HWY_INLINE Floats x(Floats from, std::size_t column, int at) const {
    return partAt(at).x - from + all(kGroupX[column]);
  }
  [[nodiscard]] HWY_INLINE Floats y(Floats from, std::size_t row, int at) const {
    return partAt(at).y - from + (all(kRowY[row]) + both(0.0F, 1.0F));
  }

 private:
  struct Part {
    Ints eighthsX, eighthsY;
    Floats x, y;
  };
  static constexpr int kParts = kBatch / kStep;

  /// No Part is made empty first: GCC cannot inline NEON's constructors into one that it wrote itself.
  template <int... kPart>
  HWY_INLINE SampleGrid(const Frame& frame, std::integer_sequence<int, kPart...> /*parts*/)
      : parts_{Part{loadTwice(frame.sampleX, kPart * kStep),
                    loadTwice(frame.sampleY, kPart * kStep) + both(0, kEighths),
                    loadTwice(frame.sampleCellX, kPart * kStep), loadTwice(frame.sampleCellY, kPart * kStep)}...} {}

  [[nodiscard]] HWY_INLINE const Part& partAt(int at) const { return parts_[static_cast<std::size_t>(at / kStep)]; }

  std::array<Part, kParts> parts_;
};

}  // namespace
}  // namespace brickshot::raster::wide::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
