#pragma once

#include <glm/vec4.hpp>
#include <span>
#include <vector>

#include "shading/probes.hpp"
#include "shading/shadow.hpp"
#include "shading/studio_lights.hpp"
#include "shading/studio_material.hpp"

namespace brickshot::shading {

/// What the rest of the scene does to the light at a point.
struct LocalLight {
  /// Of the key and of the ambient light, what arrives over what would arrive in the open. The latter has the light
  /// that other parts bounce, too.
  vec3 key{1};
  vec3 ambient{1};
  /// In the mirror direction: the share of the studio that is hidden, and the light that comes in its place.
  float hidden = 0;
  vec3 mirrored{0};
};

/// The studio's light on what a picture sees. Rays find only the ratio of the light with shadows to that without, which
/// is smooth; the latter is known exactly for each sample (Heitz et al., "Combining analytic direct illumination and
/// stochastic shadows", 2018).
class LightField {
 public:
  struct Studio {
    const Rays& rays;
    const StudioLights& lights;
    /// By paint.
    std::span<const StudioMaterial> materials;
    /// Null if the model casts no shadow on the floor.
    const GroundShadow* ground;
    /// Unset: the ambient light reaches everywhere.
    bool occludes;
  };

  LightField(const raster::Frame& frame, const Studio& studio);

  [[nodiscard]] LocalLight at(vec2 place, const SurfacePoint& point) const;
  /// Sets `hidden` and `mirrored` from one ray, for a mirror too sharp for the probes.
  void mirror(const Ray& ray, LocalLight& light) const;

 private:
  /// Sums over rays. The fourth numbers are what the key and the ambient light would give in the open, and `hidden`.
  struct Sums {
    glm::vec4 key{0}, ambient{0}, mirrored{0};

    friend Sums operator+(const Sums& a, const Sums& b) {
      return {a.key + b.key, a.ambient + b.ambient, a.mirrored + b.mirrored};
    }
    friend Sums operator*(const Sums& sums, float factor) {
      return {sums.key * factor, sums.ambient * factor, sums.mirrored * factor};
    }
  };

  void gatherKey(int phase, std::span<const Site> sites, std::span<Sums> sums) const;
  void gatherAmbient(int phase, std::span<const Site> sites, std::span<Sums> sums) const;
  void gatherGloss(int phase, std::span<const Site> sites, std::span<Sums> sums) const;
  /// The share of the studio's light that comes back along a ray which has escaped.
  [[nodiscard]] vec3 escapedShare(const Ray& ray, const RayEnd& end) const;
  /// The key's light on a white surface at the end of a ray.
  [[nodiscard]] vec3 keyLightAt(const Ray& ray, const RayEnd& end, const vec3& towardsKey) const;
  /// `mirrored` and `hidden` along a ray, which metals send on this many more times.
  [[nodiscard]] glm::vec4 mirroredAlong(const Ray& ray, const vec3& towardsKey, int bounces) const;

  Studio studio_;
  float lift_;
  DiscPoints onKey_, onSky_, onGloss_, onMetal_;
  Probes probes_;
  std::vector<Sums> sums_;
};

}  // namespace brickshot::shading
