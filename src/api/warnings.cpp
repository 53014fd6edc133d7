#include "api/warnings.hpp"

#include <fmt/format.h>

#include <cmath>

#include "scene/extent.hpp"

namespace brickshot::detail {
namespace {

bool reachesPastSides(const Subject& subject, const scene::Viewpoint& viewpoint, const RenderOptions& options) {
  constexpr double kSlackPixels = 0.5;
  const dvec2 halfSize = (dvec2(options.width, options.height) / 2.0 + kSlackPixels) / viewpoint.scale;
  for (int axis = 0; axis < 2; ++axis) {
    for (const double sign : {-1.0, 1.0}) {
      // In perspective, a side of the view leans outward by halfSize over the distance to the pivot.
      dvec3 outward(0, 0, viewpoint.ortho ? 0 : -halfSize[axis] / viewpoint.distance);
      outward[axis] = sign;
      if (scene::extentAlong(subject.instances, outward * viewpoint.rotation, viewpoint.pivot) > halfSize[axis])
        return true;
    }
  }
  return false;
}

}  // namespace

std::optional<std::string> blankPictureWarning(const RenderStats& stats) {
  // Faces that are culled, and optional lines that fail their test, are the model's own wish.
  if (stats.triangleTests + stats.clustersTurnedAway + stats.linesDrawn + stats.optionalLinesHidden > 0)
    return std::nullopt;
  return "the picture is blank: nothing that is drawn lies in view";
}

std::optional<std::string> cutOffWarning(const Subject& subject, const scene::Viewpoint& viewpoint,
                                         const RenderOptions& options) {
  if (!options.scale || options.camera || !reachesPastSides(subject, viewpoint, options)) return std::nullopt;
  RenderOptions fitted = options;
  fitted.scale.reset();
  return fmt::format("the model is cut off at a scale of {}; at this size it fits at about {:.3g}", *options.scale,
                     fitViewpoint(subject, viewpoint.rotation, fitted).scale);
}

}  // namespace brickshot::detail
