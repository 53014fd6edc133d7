#pragma once

#include <algorithm>

#include "raster/tile.hpp"
#include "trace/scene_tree.hpp"

namespace brickshot::shading {

/// What a sample sees, in the space of the scene's tree.
struct SurfacePoint {
  vec3 position;
  /// Of unit length, on the side of the eye.
  vec3 normal;
  /// The width of a cell there, in LDU.
  float cell;
};

/// Takes a frame's samples into the space of the scene's tree.
class Unprojector {
 public:
  Unprojector(const raster::Frame& frame, const trace::SceneTree& tree)
      : frame_(frame),
        axes_(glm::transpose(frame.pass.viewpoint.rotation)),
        pivot_(frame.pass.viewpoint.pivot - tree.origin()),
        unitsPerCell_(static_cast<float>(1 / frame.cellsPerUnit)) {
    // Faces that are meant to be one may differ by the distance over which points are welded.
    constexpr float kRoughness = 0.02F;
    constexpr float kRadiiPerRoughness = 500;
    leastLift_ =
        std::min(kRoughness, frame.radius * unitsPerCell_ / kRadiiPerRoughness) + 2 * frame.depthNoise * unitsPerCell_;
  }

  /// In cells from the picture's middle, for a group whose corner lies there.
  [[nodiscard]] vec2 placeOf(vec2 group, std::size_t lane) const {
    return group + vec2(frame_.sampleX[lane], frame_.sampleY[lane]) * (1.0F / raster::kEighths);
  }

  [[nodiscard]] SurfacePoint pointOf(const raster::Surfaces& surfaces, std::size_t lane, vec2 place) const {
    constexpr float kLeastMagnification = 1e-6F;
    const float depth = surfaces.depth[lane];
    const float cell = unitsPerCell_ / std::max(frame_.magnification(depth), kLeastMagnification);
    return {axes_ * (vec3(place, -depth) * cell) + pivot_,
            axes_ * unitOrZero(scene::unpackNormal(surfaces.normal[lane])), cell};
  }

  /// The normal of the triangle itself, from the slope of its depth.
  [[nodiscard]] vec3 facetOf(const raster::Surfaces& surfaces, std::size_t lane, vec2 place) const {
    const vec2 slope = surfaces.slopeAt(lane);
    return axes_ * -unitOrZero(vec3(slope, frame_.magnification(surfaces.depth[lane] - glm::dot(slope, place))));
  }

  /// The unit vector from the eye through a place.
  [[nodiscard]] vec3 sightThrough(vec2 place) const { return axes_ * unitOrZero(vec3(place * frame_.perspective, 1)); }

  /// The point of that line of sight which is as far as the viewpoint's pivot.
  [[nodiscard]] vec3 pointAtPivot(vec2 place) const { return axes_ * vec3(place * unitsPerCell_, 0) + pivot_; }

  /// How far off its surface a ray must start, so that rounding does not put it behind.
  [[nodiscard]] float liftAt(float cell) const { return leastLift_ + 2 * raster::kSnapping * cell; }

  /// Right, down and away from the eye.
  [[nodiscard]] const mat3& axes() const { return axes_; }

 private:
  const raster::Frame& frame_;
  mat3 axes_;
  vec3 pivot_;
  float unitsPerCell_;
  float leastLift_ = 0;
};

/// The corner of a group of a tile, in cells from the picture's middle.
inline vec2 cornerOfGroup(const raster::Tile& tile, int column, int row) {
  return tile.fromCenter + vec2(2 * column, row);
}

}  // namespace brickshot::shading
