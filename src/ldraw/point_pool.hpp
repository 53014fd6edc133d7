#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "support/math.hpp"

namespace brickshot::ldraw {

/// Numbers the distinct points of a file. Most occur four times or more, and each use of the file then moves them once.
class PointPool {
 public:
  explicit PointPool(std::size_t expected) : expected_(expected) {}

  [[nodiscard]] bool empty() const { return count_ == 0; }
  [[nodiscard]] std::vector<vec3> points() const { return {points_.begin(), points_.begin() + count_}; }

  [[gnu::always_inline]] std::uint32_t indexOf(const vec3& point) {
    if (count_ == points_.size()) grow();
    // A free slot leads to this copy, so that no branch has to guess whether the point is new.
    points_[count_] = point;
    const Bits bits = std::bit_cast<Bits>(point);
    for (std::size_t at = hashOf(bits);; ++at) {
      std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
      const std::uint32_t index = std::min(slot, count_);
      const Bits other = std::bit_cast<Bits>(points_[index]);
      if (((bits[0] ^ other[0]) | (bits[1] ^ other[1]) | (bits[2] ^ other[2])) != 0) continue;
      slot = index;
      count_ += index == count_ ? 1 : 0;
      return index;
    }
  }

 private:
  using Bits = std::array<std::uint32_t, 3>;
  static constexpr std::uint32_t kFree = ~0U;
  static constexpr std::size_t kSlotsPerPoint = 4;
  static constexpr std::size_t kFewestPoints = 8;

  /// Multiply-shift hashing. The factors are odd, and otherwise arbitrary.
  static std::size_t hashOf(const Bits& bits) {
    const std::uint64_t sum =
        bits[0] * 0x9E3779B97F4A7C15U + bits[1] * 0xC2B2AE3D27D4EB4FU + bits[2] * 0x165667B19E3779F9U;
    return sum >> 32U;
  }

  [[gnu::noinline]] void grow() {
    points_.resize(std::max({points_.size() * 2, expected_, kFewestPoints}));
    slots_.assign(std::bit_floor(points_.size()) * kSlotsPerPoint, kFree);
    for (std::uint32_t index = 0; index < count_; ++index) {
      std::size_t at = hashOf(std::bit_cast<Bits>(points_[index]));
      while (slots_[at & (slots_.size() - 1)] != kFree) ++at;
      slots_[at & (slots_.size() - 1)] = index;
    }
  }

  std::size_t expected_;
  /// The first `count_` are in use.
  std::vector<vec3> points_;
  std::uint32_t count_ = 0;
  /// Open addressing, at most half full. Each is kFree or an index into the points.
  std::vector<std::uint32_t> slots_;
};

}  // namespace brickshot::ldraw
