// Vertex welding through a hashed grid: Ericson, "Real-Time Collision Detection", 2005, section 12.1.

#include <algorithm>
#include <bit>

#include "mesh/soup.hpp"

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
        slots_(std::bit_ceil(points.size() * 3)) {}

  std::uint32_t representativeOf(std::uint32_t index) {
    const vec3& point = points_[index];
    const vec3 position = glm::clamp(point * cellsPerUnit_ + kGridOffset, -kFarthestCell, kFarthestCell);
    const glm::ivec3 low = cellOf(position - kCellsPerWeldDistance);
    const glm::ivec3 high = cellOf(position + kCellsPerWeldDistance);
    std::uint32_t* slot = probe(cellOf(position), point);
    if (slot != nullptr && *slot != 0) return *slot - 1;
    for (int corner = 0; corner < 8 && low != high; ++corner) {
      const glm::ivec3 cell = low + glm::ivec3(corner & 1, corner >> 1 & 1, corner >> 2);
      if (glm::any(glm::greaterThan(cell, high))) continue;
      if (const std::uint32_t* other = probe(cell, point); other != nullptr && *other != 0) return *other - 1;
    }
    if (slot != nullptr) *slot = index + 1;
    return index;
  }

 private:
  static glm::ivec3 cellOf(const vec3& position) {
    const glm::ivec3 truncated(position);
    return truncated - glm::ivec3(glm::lessThan(position, vec3(truncated)));
  }

  /// The slot of a point nearby, else a free one; null in a crowd so dense that searching on would take too long.
  std::uint32_t* probe(const glm::ivec3& cell, const vec3& point) {
    constexpr std::size_t kLongestProbe = 96;
    const glm::uvec3 bits(cell);
    const std::size_t start =
        (bits.x * 0x9E3779B97F4A7C15U + bits.y * 0xC2B2AE3D27D4EB4FU + bits.z * 0x165667B19E3779F9U) >> 32U;
    for (std::size_t step = 0; step < kLongestProbe; ++step) {
      std::uint32_t& slot = slots_[(start + step) & (slots_.size() - 1)];
      if (slot == 0 || largestComponent(glm::abs(points_[slot - 1] - point)) <= distance_) return &slot;
    }
    return nullptr;
  }

  const std::vector<vec3>& points_;
  float distance_;
  float cellsPerUnit_;
  /// 0 where free, else 1 + an index into the points.
  std::vector<std::uint32_t> slots_;
};

}  // namespace

std::vector<std::uint32_t> weldedIndices(const std::vector<vec3>& points) {
  if (points.empty()) return {};
  Box box;
  for (const vec3& point : points) box.add(point);
  const float distance =
      std::clamp(largestComponent(box.halfSize()) / kLeastSizeInWeldDistances, kLeastWeldDistance, kWeldDistance);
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
