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
  const vec2 reach = kSampleSpread + noise + kSnapping + (holdsLines ? frame.lineReach : 0);
  const vec2 firstGroup = tile.fromCenter + kGroupMiddle;
  DepthBound bound;
  bound.nearest = nearest + gain;
  const vec3 view = placement.linear * center + placement.offset;
  for (int axis = 0; axis < 3; ++axis) {
    // The plane normal . p = distance has depth (normal.x * x + normal.y * y - distance) / divisor.
    vec3 normal = placement.cofactors[axis];
    if (normal.z + frame.perspective * glm::dot(normal, view) > 0) normal = -normal;
    const auto divisorAt = [&](float distance) { return normal.z + frame.perspective * distance; };
    const auto planeAt = [&](float distance, float outward) {
      const vec3 plane = vec3(vec2(normal), glm::dot(vec2(normal), firstGroup) - distance) * (1 / divisorAt(distance));
      return vec3(vec2(plane), plane.z + gain + outward * glm::dot(reach, glm::abs(vec2(plane))));
    };
    const float middle = glm::dot(normal, view);
    const float half = std::abs(placement.determinant) * halfSize[axis];
    const bool isUsable = !placement.flattened &&
                          -divisorAt(middle + half) * kSteepestPlane > std::abs(normal.x) + std::abs(normal.y) + 1e-6F;
    const auto index = static_cast<std::size_t>(axis);
    bound.fronts[index] = isUsable ? planeAt(middle + half, 1) : vec3(0, 0, bound.nearest);
    bound.backs[index] = isUsable ? planeAt(middle - half, -1) - vec3(0, 0, 2 * noise) : vec3(0, 0, kFarDepth);
  }
  return bound;
}

}  // namespace brickshot::raster
