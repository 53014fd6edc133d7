#include "raster/clear_order.hpp"

#include <algorithm>
#include <array>

namespace brickshot::raster {

bool hasLargeTriangles(const Frame& frame, const Placement& placement, std::size_t number) {
  // Setting a triangle up alone costs about as much as filling this many cells.
  constexpr float kCellsWorthSorting = 64;
  const scene::BoxBlock& boxes = placement.mesh->boxes[number / scene::kBlockSize];
  const float z = (placement.linear * boxes.center.at(number % scene::kBlockSize) + placement.offset).z;
  const float w = 1 + frame.perspective * z;
  const vec3 half = absolute(placement.linear) * boxes.halfSize.at(number % scene::kBlockSize);
  return 4 * half.x * half.y > kCellsWorthSorting * static_cast<float>(placement.mesh->clusters[number].count) * w * w;
}

std::optional<float> depthWithin(const Frame& frame, const Tile& tile, const Placement& placement,
                                 const scene::TriangleBlock& block, std::size_t lane) {
  std::array<vec3, 3> corners{};
  Box box;
  for (std::size_t corner = 0; corner < 3; ++corner) {
    const vec3 view = placement.linear * block.corners[corner].at(lane) + placement.offset;
    // It reaches the near plane, which is in front of all else.
    if (view.z < frame.nearZ + frame.depthNoise) return -kFarDepth;
    corners[corner] = vec3(view.x, view.y, -view.z) / (1 + frame.perspective * view.z);
    box.add(corners[corner]);
  }
  // A cell is far more than snapping and rounding move a corner that lies near the tile.
  const vec2 low = glm::max(vec2(box.low), tile.fromCenter - 1.0F);
  const vec2 high = glm::min(vec2(box.high), tile.fromCenter + vec2(tile.size) + 1.0F);
  if (low.x > high.x || low.y > high.y) return std::nullopt;
  const vec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
  const float depth = corners[0].z - glm::dot(vec2(normal), (low + high) / 2.0F - vec2(corners[0])) / normal.z;
  // Seen edge-on, it gives no number.
  return depth > box.low.z ? std::min(depth, box.high.z) : box.low.z;
}

}  // namespace brickshot::raster
