#include "shading/line_width.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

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

/// Bold lines are this many times as wide as usual.
constexpr double kBoldness = 1.4;
constexpr double kThinnestBoldLine = 1.05;
/// Their share of the distance between lines: in a model of very many parts, and what a single part gets on top.
constexpr double kBoldShareOfMany = 0.2;
constexpr double kBoldShareForOne = 0.08;

double usualWidth(const raster::Pass& pass) {
  const double side = std::sqrt(static_cast<double>(pass.width) * pass.height);
  return std::clamp(std::sqrt(side / kSideForOnePixel), kThinnestUsualLine, kThickestUsualLine);
}

/// The mean distance between lines in pixels, if there are both lines and faces.
std::optional<double> lineSpacing(const scene::Scene& scene, const raster::Pass& pass) {
  double area = 0;
  double length = 0;
  for (const scene::Instance& instance : scene.instances) {
    area += instance.mesh->area;
    length += instance.mesh->lineLength;
  }
  if (area <= 0 || length <= 0) return std::nullopt;
  return area / length * pass.viewpoint.scale;
}

}  // namespace

double automaticLineWidth(const scene::Scene& scene, const raster::Pass& pass, bool linesAreThePicture) {
  if (pass.samples == 1) return 1;
  const double usual = usualWidth(pass);
  const std::optional<double> spacing = lineSpacing(scene, pass);
  if (!spacing) return std::max(usual, 1.0);
  return std::min(usual, linesAreThePicture ? std::max(kWidestShareAlone * *spacing, kThinnestLineAlone)
                                            : kWidestShareOverFaces * *spacing);
}

double boldLineWidth(const scene::Scene& scene, const raster::Pass& pass) {
  if (pass.samples == 1) return 1;
  const double bold = std::max(kBoldness * usualWidth(pass), kThinnestBoldLine);
  const std::optional<double> spacing = lineSpacing(scene, pass);
  if (!spacing) return bold;
  const double share = kBoldShareOfMany + kBoldShareForOne / std::sqrt(static_cast<double>(scene.instances.size()));
  return std::min(bold, share * *spacing);
}

}  // namespace brickshot::shading
