#include "raster/pattern.hpp"

#include <algorithm>

namespace brickshot::raster {

glm::vec4 patternOfSample(const Frame& frame, const Surfaces& surfaces, std::size_t lane, vec2 position) {
  const Look& look = frame.looks[static_cast<std::size_t>(surfaces.paint[lane])];
  const Affine& meshFromView = frame.meshFromView[look.paint->instance];
  const dvec2 slope = surfaces.slopeAt(lane);
  const auto pointAt = [&](double right, double down) {
    const double depth = surfaces.depth[lane] + slope.x * right + slope.y * down;
    return meshFromView(dvec3(position.x + right, position.y + down, -depth) /
                        std::max(1 + frame.perspective * depth, 1e-9));
  };
  // A little more than the distance between samples.
  constexpr double kFootprint = 0.55;
  const dvec3 point = pointAt(0, 0);
  return patternAt(look, {point, pointAt(kFootprint, 0) - point, pointAt(0, kFootprint) - point});
}

}  // namespace brickshot::raster
