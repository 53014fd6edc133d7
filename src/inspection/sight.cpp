#include "inspection/sight.hpp"

#include <algorithm>
#include <cmath>

namespace brickshot::inspection {
namespace {

constexpr std::uint32_t kRaysPerSide = 32;
constexpr std::uint32_t kSurveyRays = 4096;
/// A face that is seen more obliquely than this cosine is hardly seen at all.
constexpr float kLeastCosine = 0.15F;
/// The narrow beam from a tiny face widens by up to this much for each LDU, or it would pass a hairline.
constexpr float kBeamSpread = 0.02F;
/// Of the gap. A hexagon is 1.73 radii across its sides, so the beam is a little wider than the gap every way.
constexpr float kBeamRadius = 0.6F;
/// Across a shape smaller than this many LDU, the gap shrinks in proportion.
constexpr float kFullGapSize = 15;
/// The skin is this many LDU, but within these shares of the shape's size. The least clears the rounding of floats.
constexpr float kUsualSkin = 0.02F;
constexpr float kSizeOverThickestSkin = 1000;
constexpr float kSizeOverThinnestSkin = 200'000;
constexpr std::array<vec2, 6> kHexagon{
    {{1, 0}, {-1, 0}, {0.5F, 0.866F}, {-0.5F, -0.866F}, {-0.5F, 0.866F}, {0.5F, -0.866F}}};

/// Points that fill the unit cube of four dimensions evenly, however many are taken: the additive recurrence of
/// Roberts, "The Unreasonable Effectiveness of Quasirandom Sequences", 2018.
std::array<float, 4> evenSample(std::uint32_t number) {
  const auto along = [number](std::uint32_t step) { return static_cast<float>((number * step) >> 8U) / (1 << 24); };
  return {along(0xDB4F0B91U), along(0xBBE05633U), along(0xA0F2EC75U), along(0x89E18285U)};
}

/// A unit vector at this cosine from z. Its turn, from 0 to 1, runs round a square, which needs no trigonometry.
vec3 directionAt(float cosine, float turn) {
  const float x = std::abs(4 * turn - 2) - 1;
  const vec2 round = unitOrZero(vec2(x, turn < 0.5F ? 1 - std::abs(x) : std::abs(x) - 1));
  return {round * std::sqrt(1 - cosine * cosine), cosine};
}

/// Takes z to this unit vector.
mat3 axesAround(const vec3& z) {
  const vec3 x = unitOrZero(glm::cross(z, std::abs(z.x) < 0.6F ? vec3(1, 0, 0) : vec3(0, 1, 0)));
  return {x, glm::cross(z, x), z};
}

std::vector<trace::Tracer::Face> trianglesOf(const mesh::Soup& soup) {
  std::vector<trace::Tracer::Face> triangles;
  triangles.reserve(soup.polygons.size() * 2);
  for (std::uint32_t index = 0; index < soup.polygons.size(); ++index) {
    const mesh::Polygon& polygon = soup.polygons[index];
    const auto corner = [&](unsigned number) { return soup.points[polygon.corners[number]]; };
    for (unsigned half = 0; half + 2 < polygon.size; ++half)
      triangles.push_back(
          {{corner(0), corner(half + 1), corner(half + 2)}, index, polygon.cull != scene::Cull::Always});
  }
  return triangles;
}

}  // namespace

/// A triangle of a polygon, seen from one side.
struct Sight::Facet {
  vec3 corner, toSecond, toThird;
  /// Towards that side.
  vec3 normal;
  float twiceArea;
  /// Its least height.
  float width;
  Side side;

  [[nodiscard]] vec3 middle() const { return corner + (toSecond + toThird) / 3.0F; }
  [[nodiscard]] vec3 pointAt(float u, float v) const {
    return corner + (u + v > 1 ? toSecond * (1 - u) + toThird * (1 - v) : toSecond * u + toThird * v);
  }
  [[nodiscard]] bool holds(const vec3& point) const {
    const vec3 scaled = glm::cross(toSecond, toThird) / (twiceArea * twiceArea);
    const float u = glm::dot(glm::cross(point - corner, toThird), scaled);
    const float v = glm::dot(glm::cross(toSecond, point - corner), scaled);
    return u >= 0 && v >= 0 && u + v <= 1;
  }
};

Sight::Sight(const mesh::Soup& soup, double gap) : soup_(soup), tracer_(trianglesOf(soup)) {
  // A primitive is drawn at unit size, to be scaled up.
  const float size = 2 * glm::length(tracer_.bounds().halfSize());
  gap_ = static_cast<float>(gap) * std::min(1.0F, size / kFullGapSize);
  skin_ = std::max(std::min(kUsualSkin, size / kSizeOverThickestSkin), size / kSizeOverThinnestSkin);
}

Sight::Facet Sight::facetOf(std::uint32_t polygon, unsigned half, Side side) const {
  const auto& corners = soup_.polygons[polygon].corners;
  const vec3 corner = soup_.points[corners[0]];
  const vec3 toSecond = soup_.points[corners[half + 1]] - corner;
  const vec3 toThird = soup_.points[corners[half + 2]] - corner;
  const vec3 cross = glm::cross(toSecond, toThird);
  const float twiceArea = glm::length(cross);
  if (!(twiceArea > 0)) return {corner, toSecond, toThird, soup_.polygons[polygon].normal, 0, 0, side};
  const float longest = std::sqrt(std::max(
      {glm::dot(toSecond, toSecond), glm::dot(toThird, toThird), glm::dot(toThird - toSecond, toThird - toSecond)}));
  return {
      corner, toSecond, toThird, cross / (side == Side::Front ? twiceArea : -twiceArea), twiceArea, twiceArea / longest,
      side};
}

bool Sight::seesOut(const Facet& facet, const vec3& point, const vec3& direction) const {
  const float reach = skin_ / glm::dot(direction, facet.normal);
  if (facet.side == Side::Front) return tracer_.escapes({point + direction * reach, direction});
  // The ray starts just beyond a back, so that a face in the same plane which shows its front covers it.
  return tracer_.escapes({point - direction * reach, direction, 2 * reach});
}

bool Sight::beamSeesOut(const Facet& facet, const vec3& point, const vec3& direction) const {
  const float cosine = glm::dot(direction, facet.normal);
  // A sliver is a hairline itself.
  if (cosine < kLeastCosine || facet.width <= gap_ / 6 || !seesOut(facet, point, direction)) return false;
  const float fullRadius = kBeamRadius * gap_;
  const float radius = std::min(fullRadius, facet.width * cosine / 4);
  const float spread = radius < fullRadius ? kBeamSpread * (1 - radius / fullRadius) : 0;
  const mat3 axes = axesAround(direction);
  return std::ranges::all_of(kHexagon, [&](const vec2& corner) {
    const vec3 aside = axes * vec3(corner, 0);
    const vec3 start = point + (aside - direction * (glm::dot(aside, facet.normal) / cosine)) * radius;
    return facet.holds(start) && seesOut(facet, start, direction + aside * spread);
  });
}

bool Sight::looksSound(std::uint32_t polygon) const {
  const Facet facet = facetOf(polygon, 0, Side::Front);
  const vec3 lift = facet.normal * skin_;
  return tracer_.firstHit({facet.middle() - lift, -facet.normal}).onBack &&
         !tracer_.firstHit({facet.middle() + lift, facet.normal}).onBack;
}

Exposure Sight::exposureOf(std::uint32_t polygon, Side side) const {
  const std::array<Facet, 2> halves{facetOf(polygon, 0, side),
                                    facetOf(polygon, soup_.polygons[polygon].size - 3U, side)};
  const std::array<mat3, 2> axes{axesAround(halves[0].normal), axesAround(halves[1].normal)};
  Exposure exposure;
  float squarest = 0;
  for (std::uint32_t ray = 0; ray < kRaysPerSide; ++ray) {
    const Facet& facet = halves[ray % 2];
    const auto [u, v, height, turn] = evenSample(polygon * kRaysPerSide + ray / 2 + ray % 2 * kRaysPerSide / 2);
    // The bottom of a deep hole is seen only from straight above.
    const float cosine = ray < 4 ? 1 : kLeastCosine + (1 - kLeastCosine) * height;
    const vec3 point = ray < 2 ? facet.middle() : facet.pointAt(u, v);
    const vec3 direction = axes[ray % 2] * directionAt(cosine, turn);
    if (!beamSeesOut(facet, point, direction)) continue;
    ++exposure.count;
    if (cosine <= squarest) continue;
    squarest = cosine;
    exposure = {exposure.count, point, direction};
  }
  return exposure;
}

std::vector<std::pair<std::uint32_t, Exposure>> Sight::survey() const {
  const Box& bounds = tracer_.bounds();
  const float away = 2.1F * glm::length(bounds.halfSize());
  std::vector<std::pair<std::uint32_t, Exposure>> sightings;
  for (std::uint32_t ray = 0; ray < kSurveyRays; ++ray) {
    const auto [x, y, z, turn] = evenSample(ray);
    const vec3 towardsEye = directionAt((static_cast<float>(ray) + 0.5F) / kSurveyRays * 2 - 1, turn);
    const vec3 eye = glm::mix(bounds.low, bounds.high, vec3(x, y, z)) + towardsEye * away;
    const trace::Tracer::Hit hit = tracer_.firstHit({eye, -towardsEye});
    if (!hit.onBack) continue;
    const vec3 point = eye - towardsEye * hit.distance;
    for (unsigned half = 0; half + 2 < soup_.polygons[hit.polygon].size; ++half) {
      const Facet facet = facetOf(hit.polygon, half, Side::Back);
      if (facet.width > 0 && facet.holds(point) && beamSeesOut(facet, point, towardsEye))
        sightings.push_back({hit.polygon, {1, point, towardsEye}});
    }
  }
  return sightings;
}

double Sight::enclosure(std::uint32_t polygon, const vec3& point,
                        const std::function<bool(std::uint32_t)>& isReversed) const {
  const mat3 axes = axesAround(-soup_.polygons[polygon].normal);
  double backs = 0;
  for (std::uint32_t ray = 0; ray < kRaysPerSide; ++ray) {
    const auto [height, turn, third, fourth] = evenSample(ray);
    const trace::Tracer::Hit hit = tracer_.firstHit({point + axes[2] * skin_, axes * directionAt(height, turn)});
    if (hit.onBack && !isReversed(hit.polygon)) ++backs;
  }
  return backs / kRaysPerSide;
}

}  // namespace brickshot::inspection
