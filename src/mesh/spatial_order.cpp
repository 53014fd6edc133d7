#include "mesh/spatial_order.hpp"

#include <algorithm>
#include <cstddef>

namespace brickshot::mesh {
namespace {

/// Fewer cost little in any order.
constexpr std::size_t kLeastToRegroup = 4096;
/// As a share of their box's diagonal. Between random points of a square or a cube, the mean step is 0.37 or 0.38.
constexpr double kScatteredStep = 0.1;
constexpr unsigned kMortonBits = 10;

/// The place on a Z-order curve (Morton, 1966) of a point within the unit cube: its coordinates' bits, interleaved.
std::uint64_t mortonCodeOf(const vec3& point) {
  const glm::uvec3 cell(point * float{(1U << kMortonBits) - 1});
  std::uint64_t code = 0;
  for (unsigned bit = kMortonBits; bit-- > 0;) {
    for (int axis = 0; axis < 3; ++axis) code = code << 1U | (cell[axis] >> bit & 1U);
  }
  return code;
}

}  // namespace

std::vector<std::uint32_t> regroupedIfScattered(const Soup& soup, std::span<const std::uint32_t> polygons) {
  if (polygons.size() < kLeastToRegroup) return {};
  const auto placeOf = [&soup](std::uint32_t polygon) { return soup.points[soup.polygons[polygon].corners[0]]; };
  Box box;
  double path = 0;
  vec3 last = placeOf(polygons.front());
  for (const std::uint32_t polygon : polygons) {
    box.add(placeOf(polygon));
    path += glm::distance(last, placeOf(polygon));
    last = placeOf(polygon);
  }
  const vec3 size = box.high - box.low;
  if (!(path > kScatteredStep * glm::length(size) * static_cast<double>(polygons.size()))) return {};

  std::vector<std::uint64_t> keys;
  keys.reserve(polygons.size());
  for (const std::uint32_t polygon : polygons)
    keys.push_back(mortonCodeOf((placeOf(polygon) - box.low) / largestComponent(size)) << 32U | polygon);
  std::ranges::sort(keys);
  std::vector<std::uint32_t> order;
  order.reserve(keys.size());
  for (const std::uint64_t key : keys) order.push_back(static_cast<std::uint32_t>(key));
  return order;
}

}  // namespace brickshot::mesh
