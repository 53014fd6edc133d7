#include "shading/ambient.hpp"

#include <algorithm>
#include <bit>

namespace brickshot::shading {
namespace {

constexpr int kOcclusionRays = 8;
/// There is a probe for this many pixels, within these counts.
constexpr double kPixelsPerOcclusionProbe = 7;
constexpr double kFewestOcclusionProbes = 256 * 256;
constexpr double kMostOcclusionProbes = 2e6;
/// What is farther than this share of the scene's radius, and than this many LDU, does not shade.
constexpr float kOcclusionReachShare = 0.25F;
constexpr float kLeastOcclusionReach = 60;
/// The sky is this much brighter straight up than at the horizon, and as much darker straight down.
constexpr float kZenithWeight = 0.75F;

double occlusionProbesFor(const raster::Pass& pass) {
  return std::clamp(static_cast<double>(pass.width) * pass.height / kPixelsPerOcclusionProbe, kFewestOcclusionProbes,
                    kMostOcclusionProbes);
}

}  // namespace

AmbientOcclusion::AmbientOcclusion(const raster::Frame& frame, const Rays& rays)
    : frame_(frame), unprojector_(frame, rays.tree()), probes_(frame, rays.tree(), occlusionProbesFor(frame.pass)) {
  const DiscPoints directions(kOcclusionRays);
  const float reach =
      std::max(kLeastOcclusionReach, kOcclusionReachShare * glm::length(rays.tree().bounds().halfSize()));
  open_ = probes_.measure<float>([&](int phase, std::span<const Site> sites, std::span<float> open) {
    for (const vec3& local : directions.of(phase)) {
      for (std::size_t index = 0; index < sites.size(); ++index) {
        const Ray ray = sites[index].rayTowards(sites[index].axes * local, reach);
        const vec3 arriving = rays.any(ray).arriving();
        open[index] -= (1 - (arriving.x + arriving.y + arriving.z) / 3) * (1 - kZenithWeight * ray.direction.y);
      }
    }
    // The mean direction is two thirds of the normal.
    for (std::size_t index = 0; index < sites.size(); ++index)
      open[index] = 1 + open[index] / (kOcclusionRays * (1 - kZenithWeight * sites[index].axes[2].y * 2 / 3));
  });
}

raster::Lanes<float> AmbientOcclusion::openness(const raster::Surfaces& surfaces, unsigned lanes, vec2 corner) const {
  raster::Lanes<float> open;
  open.fill(-1);
  for (; lanes != 0; lanes &= lanes - 1) {
    const auto lane = static_cast<std::size_t>(std::countr_zero(lanes));
    // The samples of a cell that see one face share the value of the first. That depends on no other lane's mask.
    std::size_t first = frame_.pass.samples == 1 ? lane : lane / raster::kCellSamples * raster::kCellSamples;
    while (surfaces.depth[first] == raster::kFarDepth || surfaces.face[first] != surfaces.face[lane]) ++first;
    if (open[first] < 0) {
      const vec2 place = unprojector_.placeOf(corner, first);
      open[first] = std::max(probes_.at(open_, place, unprojector_.pointOf(surfaces, first, place), 1.0F), 0.0F);
    }
    open[lane] = open[first];
  }
  return open;
}

}  // namespace brickshot::shading
