#pragma once

// Interleaved sampling (Keller and Heidrich, "Interleaved sampling", 2001). The points of a grid share one large, even
// set of directions, of which each casts a sixteenth. Any square of 4x4 points holds the whole set, so a mean over
// it has no grain, and nothing is random.

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <span>
#include <vector>

#include "support/math.hpp"

namespace brickshot::shading {

constexpr int kPeriod = 4;
constexpr int kPhases = kPeriod * kPeriod;

constexpr int phaseAt(int x, int y) {
  return y % kPeriod * kPeriod + x % kPeriod;
}

/// Points spread evenly over the unit disc, as are those of each phase. `z` lifts them onto the hemisphere, where they
/// are spread by the cosine.
class DiscPoints {
 public:
  explicit DiscPoints(int perPhase);

  [[nodiscard]] std::span<const vec3> of(int phase) const {
    return std::span(points_).subspan(static_cast<std::size_t>(phase) * perPhase_, perPhase_);
  }

 private:
  std::size_t perPhase_;
  std::vector<vec3> points_;
};

/// Two axes at right angles to a unit vector, and then that vector.
mat3 axesAround(const vec3& direction);

/// Averages `count` values that lie `stride` apart, by a tent made only of whole periods, also at the ends.
template <class Value>
void averagePeriods(Value* first, std::ptrdiff_t stride, int count, std::vector<Value>& scratch) {
  assert(count > 0);
  const auto at = [&](int index) -> Value& { return first[index * stride]; };
  if (count <= kPeriod) {
    Value sum = at(0);
    for (int index = 1; index < count; ++index) sum = sum + at(index);
    sum = sum * (1 / static_cast<float>(count));
    for (int index = 0; index < count; ++index) at(index) = sum;
    return;
  }
  static_assert(kPeriod == 4);
  // The sum of each period, by its last value. The first and the last are repeated outward.
  scratch.resize(std::max(scratch.size(), static_cast<std::size_t>(count + kPeriod - 1)));
  Value* const sums = scratch.data();
  for (int last = 3; last < count; ++last) sums[last] = (at(last - 3) + at(last - 2)) + (at(last - 1) + at(last));
  std::fill_n(sums, 3, sums[3]);
  std::fill_n(sums + count, 3, sums[count - 1]);
  for (int index = 0; index < count; ++index)
    at(index) = ((sums[index] + sums[index + 1]) + (sums[index + 2] + sums[index + 3])) * (1.0F / kPhases);
}

}  // namespace brickshot::shading
