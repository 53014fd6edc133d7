#include "shading/rays.hpp"

#include <utility>

#include "shading/glass.hpp"
#include "shading/reflectance.hpp"

namespace brickshot::shading {

Rays::Rays(const trace::SceneTree& tree, const scene::Scene& scene, raster::Execution execution)
    : tree_(tree), scene_(scene), execution_(std::move(execution)), kernels_(rayKernelsFor(execution_.instructionSet)) {
  opaque_.reserve(scene.paints.size());
  filters_.reserve(scene.paints.size());
  for (const scene::Paint& paint : scene.paints) {
    const Rgba color = paint.material.color;
    opaque_.push_back(color.a == 255 ? 1 : 0);
    filters_.push_back(color.a == 255 ? vec3(0) : Glass(linearOf(color), static_cast<float>(color.a) / 255).shadow());
  }
}

}  // namespace brickshot::shading
