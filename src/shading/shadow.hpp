#pragma once

#include <optional>
#include <span>
#include <vector>

#include "shading/canvas.hpp"
#include "shading/rays.hpp"
#include "shading/studio_lights.hpp"

namespace brickshot::shading {

/// Points round all but the faint rim of the ground shadow, for the view to leave room for.
std::vector<dvec3> shadowOutline(std::span<const scene::Instance> instances, const dvec3& towardsKey);

/// Whether the eye is above the ground under the scene.
bool seesGround(const trace::SceneTree& tree, const scene::Viewpoint& viewpoint);

/// The light on the level ground under the model, from the key light and the sky, as a map that rays fill in.
class GroundShadow {
 public:
  /// The map suits a picture whose longer side is `pixels`. Without a `studio`, the shadow is grey.
  GroundShadow(const Rays& rays, const dvec3& towardsKey, int pixels, const StudioLights* studio);

  /// The share of the open ground's light where a ray meets the ground; 1 if it does not.
  [[nodiscard]] vec3 lightAlong(const vec3& origin, const vec3& direction) const {
    if (!(direction.y > 0)) return vec3(1);
    const vec3 point = origin + direction * ((level_ - origin.y) / direction.y);
    return lightAt({point.x, point.z});
  }

  /// Lays the picture, drawn on nothing, over the shadow and the background. With a `margin`, in pixels, the shadow's
  /// faint rim fades out before the picture's border.
  void layUnder(const Canvas& canvas, const scene::Viewpoint& viewpoint, Rgba background,
                std::optional<double> margin) const;

 private:
  /// Texels are evenly spaced under the model, and ever wider apart beyond it. These go from x and z to a space in
  /// which they are even everywhere, and back.
  [[nodiscard]] vec2 squeezed(vec2 point) const;
  [[nodiscard]] vec2 pointOf(vec2 texel) const;
  [[nodiscard]] vec3 lightAt(vec2 point) const;

  /// The origin of the scene's tree, from which the rest is measured.
  dvec3 origin_;
  float level_;
  /// The corners of the even part, and the most that all beyond it is squeezed to.
  vec2 low_{}, high_{};
  float squeezedRoom_ = 1;
  /// The first texel's middle, squeezed.
  vec2 corner_{};
  float texelsPerUnit_ = 1;
  glm::ivec2 size_{};
  std::vector<vec3> light_;
};

}  // namespace brickshot::shading
