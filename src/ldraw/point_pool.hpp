#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "support/math.hpp"

namespace brickshot::ldraw {

/// Numbers the distinct points of a file. Most occur four times or more, and each use of the file then moves them once.
class PointPool {
 public:
  PointPool(std::vector<vec3>& points, std::size_t expected) : points_(points), expected_(expected) {}

  std::uint32_t indexOf(const vec3& point) {
    if (points_.size() * 2 >= slots_.size()) grow();
    std::uint32_t& slot = slotFor(point);
    if (slot == 0) {
      points_.push_back(point);
      slot = static_cast<std::uint32_t>(points_.size());
    }
    return slot - 1;
  }

 private:
  std::uint32_t& slotFor(const vec3& point) {
    std::uint64_t hash = 0;
    for (const float value : {point.x, point.y, point.z}) {
      hash = (std::rotl(hash, 23) ^ std::bit_cast<std::uint32_t>(value)) * 0x9E3779B97F4A7C15U;
    }
    for (std::size_t at = hash >> 32U;; ++at) {
      std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
      if (slot == 0 || points_[slot - 1] == point) return slot;
    }
  }

  void grow() {
    slots_.assign(std::bit_ceil(std::max({slots_.size() * 2, expected_ * 2, std::size_t{16}})), 0);
    points_.reserve(slots_.size() / 2);
    for (std::uint32_t index = 0; index < points_.size(); ++index) slotFor(points_[index]) = index + 1;
  }

  std::vector<vec3>& points_;
  std::size_t expected_;
  /// 0 where free, else 1 + an index into the points.
  std::vector<std::uint32_t> slots_;
};

}  // namespace brickshot::ldraw
