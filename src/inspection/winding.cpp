#include "inspection/winding.hpp"

#include <algorithm>
#include <tuple>

#include "mesh/disjoint_sets.hpp"

namespace brickshot::inspection {
namespace {

/// A majority has this many times the area of the rest.
constexpr double kClearMajority = 1.5;
/// Normals within 26 degrees of each other belong to polygons that overlap.
constexpr float kOverlapCosine = 0.9F;

struct PolygonSide {
  /// The numbers of its ends, the lower in the upper half.
  std::uint64_t ends;
  std::uint32_t polygon;
  bool rises;
};

std::vector<PolygonSide> sortedSides(const mesh::Soup& soup) {
  std::vector<PolygonSide> sides;
  for (std::uint32_t index = 0; index < soup.polygons.size(); ++index) {
    const mesh::Polygon& polygon = soup.polygons[index];
    for (std::size_t corner = 0; corner < polygon.size; ++corner) {
      const std::uint64_t from = polygon.corners[corner];
      const std::uint64_t to = polygon.corners[(corner + 1) % polygon.size];
      if (from != to) sides.push_back({std::min(from, to) << 32U | std::max(from, to), index, from < to});
    }
  }
  std::ranges::sort(sides, {}, [](const PolygonSide& side) { return std::tie(side.ends, side.polygon); });
  return sides;
}

/// Whether two polygons that run along a side in the same direction lie on top of each other, and so do not continue
/// one surface.
bool overlap(const mesh::Polygon& a, const mesh::Polygon& b) {
  return glm::dot(a.normal, b.normal) > kOverlapCosine;
}

}  // namespace

std::vector<Facing> facingsByNeighbors(mesh::Soup soup) {
  mesh::weldPoints(soup);
  const std::vector<PolygonSide> sides = sortedSides(soup);
  const std::vector<mesh::Polygon>& polygons = soup.polygons;
  // Member 2n is polygon n as it stands, and 2n + 1 is that polygon turned round. Members of a group agree.
  mesh::DisjointSets agreeing(polygons.size() * 2);
  for (std::size_t first = 0, end = 0; first < sides.size(); first = end) {
    while (end < sides.size() && sides[end].ends == sides[first].ends) ++end;
    if (end - first != 2) continue;
    const std::uint32_t a = sides[first].polygon;
    const std::uint32_t b = sides[first + 1].polygon;
    const std::uint32_t clash = sides[first].rises == sides[first + 1].rises ? 1 : 0;
    if (polygons[a].cull != scene::Cull::Always || polygons[b].cull != scene::Cull::Always) continue;
    if (clash != 0 && overlap(polygons[a], polygons[b])) continue;
    agreeing.join(2 * a, 2 * b + clash);
    agreeing.join(2 * a + 1, 2 * b + 1 - clash);
  }
  std::vector<double> areas(polygons.size() * 2);
  for (std::uint32_t index = 0; index < polygons.size(); ++index)
    areas[agreeing.groupOf(2 * index)] += polygons[index].area;
  std::vector<Facing> facings(polygons.size());
  for (std::uint32_t index = 0; index < polygons.size(); ++index) {
    const double with = areas[agreeing.groupOf(2 * index)];
    const double against = areas[agreeing.groupOf(2 * index + 1)];
    facings[index] = against > kClearMajority * with ? Facing::Reversed : Facing::Right;
  }
  return facings;
}

}  // namespace brickshot::inspection
