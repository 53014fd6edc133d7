// A side's middle rises by an eighth of the change of the normal along it, as on the edges of PN triangles: Vlachos,
// Peters, Boyd and Mitchell, "Curved PN Triangles", 2001.

#include "mesh/bulges.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace brickshot::mesh {
namespace {

/// The distance between two unit normals 8 degrees apart, which leaves 48-sided circles alone.
constexpr float kLeastTurn = 0.14F;
/// In LDU; and as a share of the side's length, where it stands for a turn of 50 degrees.
constexpr float kLeastBulge = 0.01F;
constexpr float kLargestBulgeShare = 0.11F;
/// Surfaces that meet at a larger cosine count as one.
constexpr float kCreaseCosine = 0.9F;
/// A polygon's corner must turn towards its shading normal, give or take 2 degrees, and by no more than 13. A sliver
/// would fold up otherwise, and show its sides as silhouettes.
constexpr float kStrayTilt = 0.035F;
constexpr float kSteepestTilt = 0.23F;
/// How far off a face, in LDU, a point may lie and still be meant to touch it.
constexpr float kTouchingDistance = 0.05F;
/// A polygon with more loose ends than this abreast of it is taken to touch one.
constexpr std::ptrdiff_t kMostLooseEnds = 2048;

/// What one polygon asks of a side.
struct Rise {
  vec3 direction;
  float height;
  bool turns;
};

Rise riseOf(const Soup& soup, const std::vector<scene::PackedNormal>& normals, std::uint32_t side) {
  const Polygon& polygon = soup.polygons[side / 4];
  const std::uint32_t next = (side % 4 + 1) % polygon.size;
  const vec3 from = unitOrZero(scene::unpackNormal(normals[side]));
  const vec3 to = unitOrZero(scene::unpackNormal(normals[side / 4 * 4 + next]));
  const vec3 along = soup.points[polygon.corners[next]] - soup.points[polygon.corners[side % 4]];
  return {unitOrZero(from + to), glm::dot(to - from, along) / 8, glm::distance(from, to) > kLeastTurn};
}

/// At a crease it satisfies both surfaces, so the rim of a cone stays in the plane of its base.
vec3 bulgeBetween(const Rise& a, const Rise& b) {
  const float cosine = glm::dot(a.direction, b.direction);
  if (std::abs(cosine) > kCreaseCosine) return (a.direction * a.height + b.direction * b.height) / 2.0F;
  return (a.direction * (a.height - cosine * b.height) + b.direction * (b.height - cosine * a.height)) /
         (1 - cosine * cosine);
}

/// Whether the point lies over the triangle or its border, within `reach` of its plane.
bool liesOver(const vec3& point, const std::array<vec3, 3>& corners, float reach) {
  const vec3 normal = unitOrZero(glm::cross(corners[1] - corners[0], corners[2] - corners[0]));
  if (normal == vec3(0) || std::abs(glm::dot(point - corners[0], normal)) > reach) return false;
  for (std::size_t at = 0; at < 3; ++at) {
    const vec3 inwards = unitOrZero(glm::cross(normal, corners[(at + 1) % 3] - corners[at]));
    if (glm::dot(point - corners[at], inwards) < -kTouchingDistance) return false;
  }
  return true;
}

/// Whether a line or an open surface ends on the polygon away from its corners. It would be buried, or left behind.
/// `looseEnds` are sorted by x.
bool bearsLooseEnd(const Soup& soup, const Polygon& polygon, const std::vector<vec3>& looseEnds, float reach) {
  std::array<vec3, 4> corners{};
  Box box;
  for (std::size_t at = 0; at < 4; ++at) {
    corners[at] = soup.points[polygon.corners[at % polygon.size]];
    box.add(corners[at]);
  }
  const vec3 low = box.low - reach;
  const vec3 high = box.high + reach;
  const auto first = std::ranges::partition_point(looseEnds, [&](const vec3& end) { return end.x < low.x; });
  const auto last = std::ranges::partition_point(looseEnds, [&](const vec3& end) { return end.x <= high.x; });
  return last - first > kMostLooseEnds || std::any_of(first, last, [&](const vec3& end) {
           if (end.y < low.y || end.y > high.y || end.z < low.z || end.z > high.z) return false;
           const auto isNear = [&](const vec3& corner) { return glm::distance(corner, end) < reach; };
           return std::ranges::none_of(corners, isNear) &&
                  (liesOver(end, {corners[0], corners[1], corners[2]}, reach) ||
                   liesOver(end, {corners[2], corners[3], corners[0]}, reach));
         });
}

/// `bulges` and `normals` are the polygon's own.
bool wouldFold(const Soup& soup, const Polygon& polygon, std::span<const vec3> bulges,
               std::span<const scene::PackedNormal> normals) {
  for (std::size_t at = 0; at < polygon.size; ++at) {
    const std::size_t before = (at + polygon.size - 1) % polygon.size;
    const vec3& corner = soup.points[polygon.corners[at]];
    const vec3 onward = (soup.points[polygon.corners[(at + 1) % polygon.size]] - corner) / 2.0F;
    const vec3 back = (soup.points[polygon.corners[before]] - corner) / 2.0F;
    const vec3 tilted = unitOrZero(glm::cross(onward + bulges[at], back + bulges[before]));
    const vec3 flat = unitOrZero(glm::cross(onward, back));
    vec3 shading = unitOrZero(scene::unpackNormal(normals[at]));
    if (glm::dot(shading, flat) < 0) shading = -shading;
    if (glm::distance(tilted, flat) > kSteepestTilt ||
        glm::distance(tilted, shading) > glm::distance(flat, shading) + kStrayTilt) {
      return true;
    }
  }
  return false;
}

/// By point: whether polygons of two colours meet there. A print lies on the flat facet, not on the curve, so what
/// bulged around it would leave it in a dent.
std::vector<bool> printedPointsOf(const Soup& soup) {
  constexpr std::uint32_t kNoSlot = ~0U;
  std::vector<std::uint32_t> slots(soup.points.size(), kNoSlot);
  std::vector<bool> isPrinted(soup.points.size());
  for (const Polygon& polygon : soup.polygons) {
    for (const std::uint32_t point : std::span(polygon.corners).first(polygon.size)) {
      if (slots[point] != kNoSlot && slots[point] != polygon.slot) isPrinted[point] = true;
      slots[point] = polygon.slot;
    }
  }
  return isPrinted;
}

std::vector<vec3> looseEndsOf(const Soup& soup, const Sides& sides) {
  std::vector<bool> isLoose(soup.points.size());
  for (const Segment& line : soup.lines) isLoose[line.points[0]] = isLoose[line.points[1]] = true;
  sides.forEach([&](std::span<const Sides::Use> uses) {
    if (uses.size() == 1) isLoose[uses[0].from()] = isLoose[uses[0].to()] = true;
  });
  std::vector<vec3> ends;
  for (std::size_t point = 0; point < isLoose.size(); ++point) {
    if (isLoose[point]) ends.push_back(soup.points[point]);
  }
  std::ranges::sort(ends, {}, [](const vec3& end) { return end.x; });
  return ends;
}

}  // namespace

bool isCurved(const Soup& soup, std::size_t polygon, const std::vector<scene::PackedNormal>& normals) {
  const auto corners = std::span(normals).subspan(4 * polygon, soup.polygons[polygon].size);
  return std::ranges::any_of(corners, [&](scene::PackedNormal normal) { return normal != corners.front(); });
}

std::vector<vec3> bulgesOf(const Soup& soup, const Sides& sides, const std::vector<scene::PackedNormal>& normals) {
  std::vector<vec3> bulges(normals.size(), vec3(0));
  std::vector<std::uint32_t> twins(normals.size());
  sides.forEach([&](std::span<const Sides::Use> uses) {
    if (uses.size() != 2) return;
    const std::uint32_t side = twins[uses[1].side] = uses[0].side;
    const std::uint32_t twin = twins[uses[0].side] = uses[1].side;
    if (!isCurved(soup, side / 4, normals) && !isCurved(soup, twin / 4, normals)) return;
    const Rise own = riseOf(soup, normals, side);
    const Rise other = riseOf(soup, normals, twin);
    if (!own.turns && !other.turns) return;
    const vec3 bulge = bulgeBetween(own, other);
    const float length = glm::distance(soup.points[uses[0].from()], soup.points[uses[0].to()]);
    if (glm::length(bulge) >= kLeastBulge && glm::length(bulge) <= kLargestBulgeShare * length)
      bulges[side] = bulges[twin] = bulge;
  });

  const std::vector<vec3> looseEnds = looseEndsOf(soup, sides);
  const std::vector<bool> isPrinted = printedPointsOf(soup);
  // Straightening a polygon's sides may fold its neighbours, which are then looked at again.
  std::vector<std::size_t> pending(soup.polygons.size());
  std::iota(pending.begin(), pending.end(), 0);
  while (!pending.empty()) {
    const std::size_t index = pending.back();
    pending.pop_back();
    const std::span<const vec3> own = std::span(bulges).subspan(4 * index, 4);
    float largest = 0;
    for (const vec3& bulge : own) largest = std::max(largest, glm::length(bulge));
    if (largest == 0 || !isCurved(soup, index, normals)) continue;
    const Polygon& polygon = soup.polygons[index];
    const bool staysFlat = std::ranges::any_of(std::span(polygon.corners).first(polygon.size),
                                               [&](std::uint32_t point) { return isPrinted[point]; }) ||
                           wouldFold(soup, polygon, own, std::span(normals).subspan(4 * index, 4)) ||
                           bearsLooseEnd(soup, polygon, looseEnds, largest + kTouchingDistance);
    if (!staysFlat) continue;
    for (std::size_t side = 4 * index; side < 4 * index + 4; ++side) {
      if (bulges[side] == vec3(0)) continue;
      bulges[side] = bulges[twins[side]] = vec3(0);
      pending.push_back(twins[side] / 4);
    }
  }
  return bulges;
}

}  // namespace brickshot::mesh
