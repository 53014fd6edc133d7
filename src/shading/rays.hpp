#pragma once

#include <optional>
#include <span>
#include <vector>

#include "raster/pass.hpp"
#include "shading/ray_kernels.hpp"
#include "trace/scene_tree.hpp"

namespace brickshot::shading {

/// Positions are in the space of the scene's tree, and lengths in units of `direction`.
struct Ray {
  static constexpr float kEndless = 1e18F;
  vec3 origin;
  vec3 direction;
  float length = kEndless;
};

/// How a ray ended.
struct RayEnd {
  /// The share of each colour that the clear faces before the end let through.
  vec3 filter;
  /// RayHits::kNoPaint if nothing stopped it.
  std::uint32_t paint;
  float distance;
  vec3 normal;

  [[nodiscard]] bool escaped() const { return paint == RayHits::kNoPaint; }
  /// The share of a light at the ray's far end that arrives.
  [[nodiscard]] vec3 arriving() const { return escaped() ? filter : vec3(0); }
};

/// Casts rays for light at a painted scene. They go straight through clear faces, which tint them. Thread-safe.
class Rays {
 public:
  Rays(const trace::SceneTree& tree, const scene::Scene& scene, raster::Execution execution);

  /// Its normal is of unit length and faces the ray.
  [[nodiscard]] RayEnd nearest(const Ray& ray) const {
    RayEnd end = cast(kernels_.nearest, ray);
    if (!end.escaped()) end.normal = unitOrZero(glm::dot(end.normal, ray.direction) > 0 ? -end.normal : end.normal);
    return end;
  }
  /// Faster, but any face may end the ray, and there is no normal.
  [[nodiscard]] RayEnd any(const Ray& ray) const { return cast(kernels_.any, ray); }
  [[nodiscard]] std::span<NearFace> facesNear(const vec3& point, const vec3& normal, float radius,
                                              std::span<NearFace> room) const {
    return room.first(kernels_.facesNear(tree_.top(), point, normal, radius, room));
  }

  [[nodiscard]] const trace::SceneTree& tree() const { return tree_; }
  [[nodiscard]] const scene::Scene& scene() const { return scene_; }
  [[nodiscard]] const raster::Execution& execution() const { return execution_; }

 private:
  [[nodiscard]] RayEnd cast(RayKernels::Cast kernel, const Ray& ray) const {
    RayHits hits;
    hits.distance = ray.length;
    kernel(tree_.top(), opaque_.data(), ray.origin, ray.direction, hits);
    vec3 filter(1);
    for (const RayHits::ClearFace& face : std::span(hits.clear).first(hits.clearCount)) {
      if (face.distance < hits.distance) filter *= filters_[face.paint];
    }
    return {filter, hits.paint, hits.distance, hits.normal};
  }

  const trace::SceneTree& tree_;
  const scene::Scene& scene_;
  raster::Execution execution_;
  const RayKernels& kernels_;
  /// By paint.
  std::vector<std::uint8_t> opaque_;
  std::vector<vec3> filters_;
};

}  // namespace brickshot::shading
