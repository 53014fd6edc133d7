#include "raster/facing.hpp"

#include <algorithm>
#include <cmath>

#include "raster/tile.hpp"

// The rasterizer decides facing by a triangle's area after snapping, so one may only be dropped early if snapping could
// not turn it. That takes a move of more than half its least altitude, which is at least the radius of its incircle,
// 2 * area / perimeter. With m the largest entry of the placement's matrix, S its Frobenius norm, and
// facing = dot(cross(a, b), sight):
//
//   2 * area on screen   =  facing * m^2 / (w0 w1 w2)  >=  facing * m^2 / farW^3
//   perimeter on screen <=  2 * (|a| + |b|) * S * stretch, where stretch = (1 + shear) / nearW
//   radius on screen    >=  facing / (2 * (|a| + |b|)) * (m^2 / S) / (stretch * farW^3)
//
// A corner moves by under half of kSnapping, and by the rounding of its transform.
namespace brickshot::raster {

std::optional<FacingTest> facingTestFor(const Frame& frame, const Placement& placement, std::size_t number) {
  // Closer to the eye than this, rounding spoils the bound.
  constexpr float kLeastW = 0.01F;
  const scene::BoxBlock& boxes = placement.mesh->boxes[number / scene::kBlockSize];
  const vec3 center = placement.linear * boxes.center.at(number % scene::kBlockSize) + placement.offset;
  const vec3 half = absolute(placement.linear) * boxes.halfSize.at(number % scene::kBlockSize) + frame.depthNoise;
  const float nearW = 1 + frame.perspective * (center.z - half.z);
  const float farW = 1 + frame.perspective * (center.z + half.z);
  if (nearW < kLeastW || center.z - half.z < frame.nearZ) return std::nullopt;
  const float perNearW = 1 / nearW;
  // Off the axis, a step in depth moves a point on screen too.
  const float shear = frame.perspective * (std::abs(center.x) + std::abs(center.y) + half.x + half.y) * perNearW;
  const float stretch = (1 + shear) * perNearW;
  // Clipping cuts slivers, which snapping can turn. The box meets the tile, so a small one lies within its guard band.
  const float reach = (std::max(half.x, half.y) + shear * half.z) * perNearW + frame.lineReach;
  if (!(2 * (reach + kTileWidth) < kGuardBand)) return std::nullopt;

  const auto backSign = static_cast<float>(-placement.frontSign());
  const float move = kSnapping / 2 + 2 * frame.depthNoise * stretch;
  return FacingTest{placement.sightAtOrigin(frame.perspective) * backSign,
                    frame.perspective * placement.determinant * backSign,
                    2 * move * stretch * farW * farW * farW * placement.normPerSquare};
}

}  // namespace brickshot::raster
