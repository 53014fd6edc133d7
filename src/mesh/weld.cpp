// Vertex welding through a hashed grid: Ericson, "Real-Time Collision Detection", 2005, section 12.1.

#include <algorithm>
#include <bit>
#include <cmath>

#include "mesh/point_bounds.hpp"
#include "mesh/soup.hpp"
#include "support/simd4.hpp"

namespace brickshot::mesh {
namespace {

/// Parts are written to two or three decimals, so points that are meant as one differ by up to 0.005 LDU.
constexpr float kWeldDistance = 0.008F;
/// A point within that distance of a cell's border needs a search of the next cell too. With cells 32 times as wide,
/// 1 - (30/32)^3 = 18% of points in general position do.
constexpr float kCellsPerWeldDistance = 1.0F / 32;
/// In cells. It keeps round numbers away from their borders.
constexpr float kGridOffset = 0.37F;
/// A cell's number must fit an int.
constexpr float kFarthestCell = 1e9F;
/// A file of tiny numbers may be meant to be scaled up, so the distance is at most this part of its half size.
constexpr float kLeastSizeInWeldDistances = 1000;
/// Keeps the cells per unit finite.
constexpr float kLeastWeldDistance = 1e-20F;

/// Finds an earlier point nearby through a hashed grid.
class Welder {
 public:
  Welder(const std::vector<vec3>& points, float distance)
      : points_(points),
        distance_(distance),
        cellsPerUnit_(kCellsPerWeldDistance / distance),
        slots_(std::bit_ceil(points.size() * kSlotsPerPoint), kFree) {}

  /// Points must come in their order.
  std::uint32_t representativeOf(std::uint32_t index) {
    const Float4 unbounded = widened(points_[index]) * cellsPerUnit_ + kGridOffset;
    const Float4 position = min4(max4(unbounded, splat4(-kFarthestCell)), splat4(kFarthestCell));
    const Int4 low = floor4(position - kCellsPerWeldDistance);
    const Int4 high = floor4(position + kCellsPerWeldDistance);
    std::uint32_t* slot = probe(floor4(position), index);
    const std::uint32_t found = slot != nullptr ? std::min(*slot, index) : index;
    if (!holdsInAll(low == high) && found == index) {
      if (const std::uint32_t other = searchCells(low, high, index); other != kFree) return other;
    }
    if (slot != nullptr) *slot = found;
    return found;
  }

 private:
  static constexpr std::uint32_t kFree = ~0U;
  static constexpr std::size_t kSlotsPerPoint = 3;
  static constexpr std::size_t kLongestProbe = 96;

  /// The slot of a point nearby, else a free one; null in a crowd so dense that searching on would take too long.
  [[gnu::always_inline]] std::uint32_t* probe(Int4 cell, std::uint32_t index) {
    const auto bits = [cell](int axis) { return static_cast<std::uint32_t>(cell[axis]); };
    const std::size_t start =
        (bits(0) * 0x9E3779B97F4A7C15U + bits(1) * 0xC2B2AE3D27D4EB4FU + bits(2) * 0x165667B19E3779F9U) >> 32U;
    for (std::size_t step = 0; step < kLongestProbe; ++step) {
      std::uint32_t& slot = slots_[(start + step) & (slots_.size() - 1)];
      // A free slot leads to the point itself, so that no branch has to guess whether it is new.
      const Float4 gap = widened(points_[std::min(slot, index)]) - widened(points_[index]);
      if (holdsInAll(max4(gap, -gap) <= distance_)) return &slot;
    }
    return nullptr;
  }

  /// A point nearby in the cells from `low` to `high`, which are at most two along each axis; or kFree.
  std::uint32_t searchCells(Int4 low, Int4 high, std::uint32_t index) {
    for (int z = low[2]; z <= high[2]; ++z) {
      for (int y = low[1]; y <= high[1]; ++y) {
        for (int x = low[0]; x <= high[0]; ++x) {
          const std::uint32_t* slot = probe(Int4{x, y, z, 0}, index);
          if (slot != nullptr && *slot != kFree) return *slot;
        }
      }
    }
    return kFree;
  }

  const std::vector<vec3>& points_;
  float distance_;
  float cellsPerUnit_;
  /// Open addressing. Each is kFree or an index into the points.
  std::vector<std::uint32_t> slots_;
};

}  // namespace

std::vector<std::uint32_t> weldedIndices(const std::vector<vec3>& points) {
  if (points.empty()) return {};
  PointBounds bounds;
  for (const vec3& point : points) bounds.add(widened(point));
  const float distance = std::clamp(largestComponent(bounds.box().halfSize()) / kLeastSizeInWeldDistances,
                                    kLeastWeldDistance, kWeldDistance);
  Welder welder(points, distance);
  std::vector<std::uint32_t> welded(points.size());
  for (std::uint32_t index = 0; index < welded.size(); ++index) welded[index] = welder.representativeOf(index);
  return welded;
}

void weldPoints(Soup& soup) {
  const std::vector<std::uint32_t> welded = weldedIndices(soup.points);
  for (Polygon& polygon : soup.polygons) {
    for (std::uint32_t& corner : polygon.corners) corner = welded[corner];
  }
  for (std::vector<Segment>* segments : {&soup.lines, &soup.optionalLines}) {
    for (Segment& segment : *segments) {
      for (std::uint32_t& point : segment.points) point = welded[point];
    }
    std::erase_if(*segments, [](const Segment& segment) { return segment.points[0] == segment.points[1]; });
  }
}

}  // namespace brickshot::mesh
