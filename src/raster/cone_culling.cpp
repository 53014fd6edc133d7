#include "raster/cone_culling.hpp"

#include <algorithm>
#include <cmath>

namespace brickshot::raster {

bool isTurnedAway(const Frame& frame, const Placement& placement, std::size_t number) {
  const scene::Cluster& cluster = placement.mesh->clusters[number];
  if (cluster.coneCosine <= 0) return false;
  const scene::BoxBlock& boxes = placement.mesh->boxes[number / scene::kBlockSize];
  const vec3 center = boxes.center.at(number % scene::kBlockSize);
  const vec3 halfSize = boxes.halfSize.at(number % scene::kBlockSize);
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

}  // namespace brickshot::raster
