#include "raster/cone_culling.hpp"

#include <algorithm>
#include <cmath>

// The cone of normals: Shirman and Abi-Ezzi, "The cone of normals technique for fast processing of curved patches",
// 1993. The rasterizer decides facing by a triangle's area after snapping, so a cluster may only be dropped here if
// snapping could turn none of its triangles. That takes more than half its least altitude, which is at least the radius
// of its incircle, 2 * area / perimeter. With L the placement's matrix, m its largest entry and S its Frobenius norm:
//
//   area on screen       =  area * dot(normal, sight) * m^2 / (w0 w1 w2)  >=  area * least * m^2 / farW^3
//   perimeter on screen <=  perimeter * S * offAxis / nearW
//   radius on screen    >=  thickness * least * (m^2 / S) * nearW / (offAxis * farW^3)
//
// S is at most 3m, so m^2 / S >= S / 9. A corner moves by under kSnapping / 2, which makes a margin of 4.5 enough.
namespace brickshot::raster {
namespace {

constexpr float kConeMargin = 6;
/// Closer to the eye than this, rounding spoils the bound.
constexpr float kLeastConeW = 0.01F;

}  // namespace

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
  // The least dot(normal, sight): the cosine of a sum of two angles, less what the sight changes within the box.
  const float least =
      along * cluster.coneCosine - glm::length(glm::cross(cluster.coneAxis, sight)) * sine - std::abs(bending) * radius;

  const float size = std::sqrt(squareNorm(placement.linear));
  const vec3 view = placement.linear * center + placement.offset;
  const float nearW = 1 + frame.perspective * (view.z - size * radius);
  const float farW = 1 + frame.perspective * (view.z + size * radius);
  // Off the axis, a step in depth moves a point on screen too.
  const float offAxis = 1 + frame.perspective * (std::abs(view.x) + std::abs(view.y) + 2 * size * radius) / nearW;
  return nearW > kLeastConeW && least * cluster.thickness * size * nearW >
                                    kConeMargin * (kSnapping + frame.depthNoise) * offAxis * farW * farW * farW;
}

}  // namespace brickshot::raster
