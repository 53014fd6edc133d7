#include "api/extent.hpp"

#include "api/state.hpp"
#include "ldraw/steps.hpp"
#include "model/staging.hpp"
#include "scene/extent.hpp"

namespace brickshot {

Extent::Extent(const Model& model, std::optional<int> step, double seams) {
  const detail::ModelState& state = detail::Access::stateOf(model);
  const ldraw::File& root = *state.graph.root().file;
  RenderOptions options;
  options.seams = seams;
  scene_ = scene::stageScene(state.assembly, root, step ? static_cast<std::uint32_t>(*step) : ldraw::stepCount(root),
                             state.library->parts.colors(), options);
  scene_.instances = scene::framedInstances(scene_);
}

dvec3 Extent::center() const {
  return scene::boundsOf(scene_.instances).center();
}

double Extent::along(const dvec3& direction, const dvec3& origin) const {
  return scene::extentAlong(scene_.instances, direction, origin);
}

double Extent::radiusAround(const dvec3& center) const {
  return scene::radiusAround(scene_.instances, center);
}

}  // namespace brickshot
