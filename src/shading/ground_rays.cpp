#include "shading/ground_rays.hpp"

#include <algorithm>

#include "shading/reflectance.hpp"

namespace brickshot::shading {
namespace {

constexpr int kGroundKeyRays = 8;
constexpr int kGroundSkyRays = 4;
/// Outside the studio: the key's share of the light on open ground. The rest comes from an even sky.
constexpr float kGroundKeyShare = 0.55F;
/// Sky rays see the studio's other lamps this blurred.
constexpr float kGroundLampBlur = 0.12F;
/// The share of the studio's light that is taken to reach the side of a part, which bounces it to the ground.
constexpr float kLitBesideGround = 0.95F;

}  // namespace

GroundRays::GroundRays(dvec2 step, const StudioLights* studio) : studio_(studio) {
  float keyShare = kGroundKeyShare;
  if (studio != nullptr) {
    const vec3 up(0, -1, 0);
    openLight_ = studio->key().lightOn(up) + studio->ambientOn(up);
    keyShare = studio->key().lightOn(up) / openLight_;
  }
  const Lamp key(unitOrZero(dvec3(-step.x, -1, -step.y)), kKeyRadius, 1, 1);
  const DiscPoints onKey(kGroundKeyRays);
  const DiscPoints onSky(kGroundSkyRays);
  float sky = 0;
  for (int phase = 0; phase < kPhases; ++phase) {
    std::vector<GroundRay>& own = phases_[static_cast<std::size_t>(phase)];
    for (const vec3& point : onKey.of(phase))
      own.push_back({key.towardsPoint(point), keyShare / kGroundKeyRays, false});
    for (const vec3& point : onSky.of(phase)) {
      const vec3 direction(point.x, -point.z, point.y);
      own.push_back({direction, studio != nullptr ? studio->ambientAt(direction, kGroundLampBlur) : 1, true});
      sky += own.back().share;
    }
  }
  for (std::vector<GroundRay>& own : phases_) {
    for (GroundRay& ray : own) ray.share *= ray.isSky ? (1 - keyShare) * kPhases / sky : 1;
  }
}

vec3 GroundRays::bounced(const RayEnd& end, const scene::Scene& scene) const {
  if (studio_ == nullptr) return vec3(0);
  // What looks straight down is itself in the shade.
  const float lit = kLitBesideGround * (1 - std::max(end.normal.y, 0.0F));
  const float light = studio_->key().lightOn(end.normal) + studio_->ambientOn(end.normal);
  return linearOf(scene.paints[end.paint].material.color) * end.filter * (lit * light / (openLight_ * kGroundSkyRays));
}

}  // namespace brickshot::shading
