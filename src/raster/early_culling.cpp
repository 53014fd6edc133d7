#include "raster/early_culling.hpp"

#include <algorithm>
#include <cmath>

namespace brickshot::raster {
namespace {

/// More than snapping moves a corner, in cells.
constexpr float kSnapping = 0.006F;
constexpr float kSteepestPlane = 12;

}  // namespace

bool isTurnedAway(const Frame& frame, const Placement& placement, const scene::Cluster& cluster, const vec3& center,
                  const vec3& halfSize) {
  if (cluster.coneCosine <= 0) return false;
  const float bending = frame.perspective * placement.determinant;
  const vec3 sight =
      (placement.sightAtOrigin(frame.perspective) + center * bending) * static_cast<float>(-placement.frontSign());
  const float along = glm::dot(cluster.coneAxis, sight);
  if (along <= 0) return false;
  const float radius = glm::length(halfSize);
  const float sine = std::sqrt(1 - cluster.coneCosine * cluster.coneCosine);
  const float least =
      along * cluster.coneCosine - glm::length(glm::cross(cluster.coneAxis, sight)) * sine - std::abs(bending) * radius;

  // On screen a triangle is at least `least * thickness * size / w^2` thick, but for a factor that the margin covers.
  const float size = std::sqrt(squareNorm(placement.linear));
  const vec3 view = placement.linear * center + placement.offset;
  const float nearW = 1 + frame.perspective * (view.z - size * radius);
  const float farW = 1 + frame.perspective * (view.z + size * radius);
  const float offAxis = 1 + frame.perspective * (std::abs(view.x) + std::abs(view.y) + 2 * size * radius) / nearW;
  constexpr float kMargin = 6;
  return nearW > 0.01F && least * cluster.thickness * size * nearW >
                              kMargin * (kSnapping + frame.depthNoise) * offAxis * farW * farW * farW;
}

DepthBound depthBoundOf(const Frame& frame, const Tile& tile, const Placement& placement, const vec3& center,
                        const vec3& halfSize, float nearest, bool holdsLines) {
  const float magnification = frame.magnification(nearest);
  // The planes are stepped across the tile, which adds up rounding.
  const float noise = 8 * frame.depthNoise * std::max(1.0F, magnification * magnification);
  const float gain =
      noise + (holdsLines ? frame.lineSlack + frame.lineBias * magnification * magnification + kLeastLineBias : 0) +
      kWidestTie;
  const float reach = noise + kSnapping + (holdsLines ? frame.lineReach : 0);
  DepthBound bound{{}, nearest + gain};
  const vec3 view = placement.linear * center + placement.offset;
  for (int axis = 0; axis < 3; ++axis) {
    // The plane normal . p = distance has depth (normal.x * x + normal.y * y - distance) / divisor.
    vec3 normal = placement.cofactors[axis];
    if (normal.z + frame.perspective * glm::dot(normal, view) > 0) normal = -normal;
    const float distance = glm::dot(normal, view) + std::abs(placement.determinant) * halfSize[axis];
    const float divisor = normal.z + frame.perspective * distance;
    vec3& plane = bound.planes[static_cast<std::size_t>(axis)];
    plane = {0, 0, bound.nearest};
    if (placement.flattened || !(-divisor * kSteepestPlane > std::abs(normal.x) + std::abs(normal.y) + 1e-6F)) continue;
    plane = vec3(normal.x, normal.y, glm::dot(vec2(normal), tile.fromCenter) - distance) / divisor;
    plane.z += gain + reach * (std::abs(plane.x) + std::abs(plane.y));
  }
  return bound;
}

}  // namespace brickshot::raster
