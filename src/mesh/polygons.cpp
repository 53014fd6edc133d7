#include <algorithm>
#include <cassert>
#include <cmath>

#include "mesh/soup.hpp"

namespace brickshot::mesh {
namespace {

/// Twice the area, along the normal, of the triangles on either side of the diagonal from the first corner.
[[gnu::always_inline]] inline std::array<dvec3, 2> halvesOf(const Soup& soup,
                                                            const std::array<std::uint32_t, 4>& corners) {
  const dvec3 first(soup.points[corners[0]]);
  const dvec3 diagonal = dvec3(soup.points[corners[2]]) - first;
  return {glm::cross(dvec3(soup.points[corners[1]]) - first, diagonal),
          glm::cross(diagonal, dvec3(soup.points[corners[3]]) - first)};
}

/// Returns twice the area along the normal.
dvec3 orderQuad(const Soup& soup, Polygon& quad) {
  if (const auto [left, right] = halvesOf(soup, quad.corners); !(glm::dot(left, right) < 0)) return left + right;
  const auto [a, b, c, d] = quad.corners;
  // Split along the other diagonal, for a concave quad; and the two ways to untie a bow-tie.
  const std::array<std::array<std::uint32_t, 4>, 3> orders{{{b, c, d, a}, {a, b, d, c}, {a, c, b, d}}};
  for (std::size_t index = 0; index < orders.size(); ++index) {
    const auto [left, right] = halvesOf(soup, orders[index]);
    if (glm::dot(left, right) < 0) continue;
    quad.corners = orders[index];
    // A bow-tie has no one winding.
    if (index > 0) quad.cull = scene::Cull::Never;
    return left + right;
  }
  quad.cull = scene::Cull::Never;
  return halvesOf(soup, quad.corners)[0];
}

void dropRepeatedCorner(Polygon& quad) {
  for (std::size_t corner = 0; corner < 4; ++corner) {
    const auto& corners = quad.corners;
    if (corners[corner] != corners[(corner + 1) % 4]) continue;
    quad.corners = {corners[(corner + 1) % 4], corners[(corner + 2) % 4], corners[(corner + 3) % 4], corners[corner]};
    quad.size = 3;
    return;
  }
}

}  // namespace

void tidyPolygons(Soup& soup) {
  for (Polygon& polygon : soup.polygons) {
    assert(polygon.size == 3 || polygon.size == 4);
    if (polygon.size == 4) dropRepeatedCorner(polygon);
    const dvec3 twiceArea = polygon.size == 4 ? orderQuad(soup, polygon) : halvesOf(soup, polygon.corners)[0];
    const double length = glm::length(twiceArea);
    polygon.area = static_cast<float>(length / 2);
    if (polygon.area > 0) polygon.normal = vec3(twiceArea * (1 / length));
  }
  std::erase_if(soup.polygons, [](const Polygon& polygon) { return !(polygon.area > 0); });
}

}  // namespace brickshot::mesh
