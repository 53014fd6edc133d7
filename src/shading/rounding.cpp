#include "shading/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace brickshot::shading {
namespace {

/// The two faces of a seam are parallel within 20 degrees.
constexpr float kLeastSeamCosine = 0.94F;

/// The shares of the second and third corner in the triangle's nearest point (Ericson, "Real-time collision
/// detection", 2005, section 5.1.5).
vec2 nearestOnTriangle(const std::array<vec3, 3>& corners, const vec3& point) {
  const vec3 toSecond = corners[1] - corners[0];
  const vec3 toThird = corners[2] - corners[0];
  const auto along = [&](const vec3& corner) {
    return vec2(glm::dot(toSecond, point - corner), glm::dot(toThird, point - corner));
  };
  const vec2 a = along(corners[0]);
  const vec2 b = along(corners[1]);
  const vec2 c = along(corners[2]);
  if (a.x <= 0 && a.y <= 0) return {0, 0};
  if (b.x >= 0 && b.y <= b.x) return {1, 0};
  if (c.y >= 0 && c.x <= c.y) return {0, 1};
  const vec3 areas(b.x * c.y - c.x * b.y, c.x * a.y - a.x * c.y, a.x * b.y - b.x * a.y);
  if (areas.z <= 0 && a.x >= 0 && b.x <= 0) return {a.x / (a.x - b.x), 0};
  if (areas.y <= 0 && a.y >= 0 && c.y <= 0) return {0, a.y / (a.y - c.y)};
  if (areas.x <= 0 && b.y >= b.x && c.x >= c.y) {
    const float share = (b.y - b.x) / ((b.y - b.x) + (c.x - c.y));
    return {1 - share, share};
  }
  return vec2(areas.y, areas.z) / (areas.x + areas.y + areas.z);
}

vec3 blendOf(const std::array<vec3, 3>& values, vec2 shares) {
  return values[0] + (values[1] - values[0]) * shares.x + (values[2] - values[0]) * shares.y;
}

}  // namespace

NearEdges::NearEdges(const Rays& rays, const SurfacePoint& middle, float spread, float radius)
    : radius_(radius), count_(rays.facesNear(middle.position, middle.normal, spread + radius, faces_).size()) {
  const float level = radius / 4;
  // The normal of a curve differs a little from that of its facet.
  const float slack = (radius + spread) / 8;
  for (NearFace& face : std::span(faces_).first(count_)) {
    const auto heightOf = [&](const vec3& corner) { return glm::dot(middle.normal, corner - middle.position); };
    const auto [lowest, highest] =
        std::minmax({heightOf(face.corners[0]), heightOf(face.corners[1]), heightOf(face.corners[2])});
    const bool isBehind = glm::dot(face.normal, middle.position - face.corners[0]) < 0;
    face.normal = unitOrZero(face.normal);
    if (lowest > -level || highest < -slack || !(face.twoSided ? highest < radius : isBehind)) continue;
    if (!isBehind) {
      face.normal = -face.normal;
      for (vec3& normal : face.normals) normal = -normal;
    }
    std::swap(face, faces_[beyond_++]);
  }
  const auto liesAgainstEdge = [this](const NearFace& other) {
    return std::ranges::any_of(std::span(faces_).first(beyond_), [&other](const NearFace& own) {
      const float cosine = glm::dot(own.normal, other.normal);
      return (other.twoSided ? std::abs(cosine) : -cosine) > kLeastSeamCosine;
    });
  };
  const std::size_t found = std::exchange(count_, beyond_);
  for (std::size_t index = beyond_; index < found; ++index) {
    if (liesAgainstEdge(faces_[index])) faces_[count_++] = faces_[index];
  }
}

Rounded NearEdges::at(const SurfacePoint& point) const {
  Rounded rounded{point.normal};
  vec3 lean(0);
  for (std::size_t index = 0; index < count_ && (index < beyond_ || rounded.nearness > 0); ++index) {
    const NearFace& face = faces_[index];
    const vec2 shares = nearestOnTriangle(face.corners, point.position);
    const float nearness = 1 - glm::distance(blendOf(face.corners, shares), point.position) / radius_;
    if (!(nearness > 0)) continue;
    if (index < beyond_) {
      lean += unitOrZero(blendOf(face.normals, shares)) * (nearness * nearness);
      rounded.nearness = std::max(rounded.nearness, nearness);
    } else {
      rounded.seam = std::max(rounded.seam, std::min(nearness, rounded.nearness));
    }
  }
  if (rounded.nearness > 0) rounded.normal = unitOrZero(point.normal + unitOrZero(lean) * rounded.nearness);
  return rounded;
}

}  // namespace brickshot::shading
