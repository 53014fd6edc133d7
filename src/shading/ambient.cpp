#include "shading/ambient.hpp"

#include <algorithm>
#include <cmath>

#include "raster/depth_map.hpp"
#include "scene/extent.hpp"

namespace brickshot::shading {
namespace {

constexpr std::size_t kDirections = 64;
constexpr double kGoldenAngle = 137.50776405003785;
/// A map's side is three quarters of the picture's, within these.
constexpr int kLeastAmbientSide = 128;
constexpr int kMostAmbientSide = 704;
/// A little more than the diameter of the scene's sphere.
constexpr double kRadiiAcrossMap = 2.02;
constexpr double kLiftInTexels = 1.1;
/// The sky is this much brighter straight up than at the horizon, and as much darker straight down.
constexpr double kZenithWeight = 0.75;

/// The rows are right, down and forward of a view from one of the points of a Fibonacci spiral over the sphere.
dmat3 skyView(std::size_t index) {
  const double height = 1 - (2 * static_cast<double>(index) + 1) / kDirections;
  const double angle = kGoldenAngle * static_cast<double>(index);
  const dvec3 right(cosDegrees(angle), 0, sinDegrees(angle));
  const dvec3 forward = dvec3(-right.z, 0, right.x) * std::sqrt(1 - height * height) + dvec3(0, height, 0);
  return glm::transpose(dmat3(right, glm::cross(forward, right), forward));
}

}  // namespace

AmbientMaps::AmbientMaps(const raster::Frame& frame)
    : side(std::clamp(std::max(frame.pass.width, frame.pass.height) * 3 / 4, kLeastAmbientSide, kMostAmbientSide)) {
  const dvec3 center = scene::boundsOf(frame.scene.instances).center();
  const double texelsPerUnit = side / (kRadiiAcrossMap * scene::radiusAround(frame.scene.instances, center));
  const double texelsPerCell = texelsPerUnit / frame.cellsPerUnit;
  middle = frame.viewFromWorld(center);
  lift = static_cast<float>(kLiftInTexels / texelsPerCell);

  const std::size_t texels = static_cast<std::size_t>(side) * static_cast<std::size_t>(side);
  heights.assign(texels * kDirections, -raster::kFarDepth);
  // Without anti-aliasing a pixel has one sample, which must look in all directions itself.
  const std::size_t sharing = frame.pass.samples == 1 ? 1 : raster::kCellSamples;
  axes.resize(kDirections / sharing);
  raster::DepthPass pass{
      {}, side, side, raster::opaqueOr(raster::FaceRule::Kind::Skipped, frame.scene), frame.pass.execution};
  for (std::size_t index = 0; index < kDirections; ++index) {
    const std::span<float> map = std::span(heights).subspan(index * texels, texels);
    pass.viewpoint = {skyView(index), center, 1, texelsPerUnit, true, false};
    raster::drawDepthMap(frame.scene, pass, map);
    // More light comes from above. The weight is carried in the direction's length, and so in the heights too.
    const double weight = 1 + kZenithWeight * skyView(index)[1].z;
    const auto heightPerUnit = static_cast<float>(-frame.cellsPerUnit * weight);
    for (float& height : map) height = height == -raster::kFarDepth ? raster::kFarDepth : height * heightPerUnit;

    const dmat3 inView = frame.viewFromWorld.linear * glm::transpose(skyView(index)) / frame.cellsPerUnit;
    Axes& own = axes[index % axes.size()];
    for (std::size_t lane = index / axes.size(); lane < scene::kBlockSize; lane += sharing) {
      own.across.set(lane, inView[0] * texelsPerCell);
      own.down.set(lane, inView[1] * texelsPerCell);
      own.towardsSky.set(lane, -inView[2] * weight);
      own.firstTexel[lane] = static_cast<std::int32_t>(index * texels);
    }
  }
}

}  // namespace brickshot::shading
