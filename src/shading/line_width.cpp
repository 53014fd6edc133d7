#include "shading/line_width.hpp"

#include <algorithm>
#include <cmath>

namespace brickshot::shading {
namespace {

/// Lines are one pixel wide in a square of this side, and grow with its square root.
constexpr double kSideForOnePixel = 256;
constexpr double kThinnestUsualLine = 0.6;
constexpr double kThickestUsualLine = 6;
/// Shares of the mean distance between lines.
constexpr double kWidestShareOverFaces = 0.13;
constexpr double kWidestShareAlone = 0.3;
/// A thinner line with no face under it would fade from sight.
constexpr double kThinnestLineAlone = 0.35;

}  // namespace

double automaticLineWidth(const scene::Scene& scene, const raster::Pass& pass, bool linesAreThePicture) {
  if (pass.samples == 1) return 1;
  const double side = std::sqrt(static_cast<double>(pass.width) * pass.height);
  const double usual = std::clamp(std::sqrt(side / kSideForOnePixel), kThinnestUsualLine, kThickestUsualLine);
  double area = 0;
  double length = 0;
  for (const scene::Instance& instance : scene.instances) {
    area += instance.mesh->area;
    length += instance.mesh->lineLength;
  }
  if (area <= 0 || length <= 0) return std::max(usual, 1.0);
  const double spacing = area / length * pass.viewpoint.scale;
  return std::min(usual, linesAreThePicture ? std::max(kWidestShareAlone * spacing, kThinnestLineAlone)
                                            : kWidestShareOverFaces * spacing);
}

}  // namespace brickshot::shading
