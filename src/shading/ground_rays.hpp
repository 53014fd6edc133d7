#pragma once

#include <array>
#include <span>
#include <vector>

#include "shading/interleaving.hpp"
#include "shading/rays.hpp"
#include "shading/studio_lights.hpp"

namespace brickshot::shading {

struct GroundRay {
  vec3 direction;
  /// Of the light on open ground.
  float share;
  bool isSky;
};

/// The directions from which the ground is lit: the key light, and the studio or else an even sky.
class GroundRays {
 public:
  /// `step` is how far the key's shadow moves along x and z for each unit of height. `studio` may be null.
  GroundRays(dvec2 step, const StudioLights* studio);

  [[nodiscard]] std::span<const GroundRay> of(int phase) const { return phases_[static_cast<std::size_t>(phase)]; }
  /// The share that the face at the end of a sky ray gives back.
  [[nodiscard]] vec3 bounced(const RayEnd& end, const scene::Scene& scene) const;

 private:
  const StudioLights* studio_;
  float openLight_ = 1;
  std::array<std::vector<GroundRay>, kPhases> phases_;
};

}  // namespace brickshot::shading
