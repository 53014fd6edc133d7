#include "raster/rasterizer.hpp"

#include <algorithm>
#include <mutex>

#include "raster/tile_drawer.hpp"
#include "support/parallel.hpp"

namespace brickshot::raster {
namespace {

/// Instances are binned into this many bands of tile rows at most, which bounds the memory for large ones.
constexpr int kMostBands = 64;
/// A smaller picture of few parts is done before the threads have started.
constexpr std::size_t kTilesWorthThreads = 64;
constexpr std::size_t kInstancesWorthThreads = 16;

/// Nothing if it lies outside the view.
std::optional<BinnedInstance> binInstance(const Frame& frame, std::uint32_t index) {
  const Placement& placement = frame.placements[index];
  const vec3 center = placement.linear * placement.mesh->box.center() + placement.offset;
  const vec3 half = placement.mesh->box.halfSize() * 1.001F;
  const mat3 halfSides(placement.linear[0] * half.x, placement.linear[1] * half.y, placement.linear[2] * half.z);
  const float halfDepth = (absolute(halfSides) * vec3(1)).z + frame.depthNoise;
  if (center.z + halfDepth < frame.nearZ) return std::nullopt;
  const float nearZ = std::max(center.z - halfDepth, frame.nearZ);
  const float magnification = 1 / (1 + frame.perspective * nearZ);
  vec2 low(0);
  vec2 high(frame.size - 1);
  if (nearZ > frame.nearZ) {
    const vec2 middle = vec2(center) / (1 + frame.perspective * center.z);
    vec2 reach(frame.depthNoise);
    for (int axis = 0; axis < 3; ++axis)
      reach += glm::abs(vec2(halfSides[axis]) - middle * (frame.perspective * halfSides[axis].z));
    reach = reach * magnification + frame.lineReach + 0.02F;
    low = glm::max(low, frame.center + middle - reach);
    high = glm::min(high + 0.99F, frame.center + middle + reach);
    if (!(low.x <= high.x && low.y <= high.y)) return std::nullopt;
  }
  const glm::ivec2 first(low);
  const glm::ivec2 last = glm::min(glm::ivec2(high), frame.size - 1);
  return BinnedInstance{index, first.x, first.y, last.x, last.y, -nearZ * magnification};
}

void addTileStats(RenderStats& total, const RenderStats& tile) {
  using Stats = RenderStats;
  for (const auto count :
       {&Stats::instanceTests, &Stats::instancesOccluded, &Stats::clusterTests, &Stats::clustersTurnedAway,
        &Stats::clustersOccluded, &Stats::triangleTests, &Stats::trianglesBackFacing, &Stats::trianglesDrawn,
        &Stats::optionalLinesHidden, &Stats::linesDrawn}) {
    total.*count += tile.*count;
  }
}

}  // namespace

RenderStats drawTiles(const Frame& frame, const Kernels& kernels, const std::function<void(const Tile&)>& finish) {
  RenderStats stats;
  stats.simdTarget = kernels.name;
  stats.instances = frame.placements.size();
  const glm::ivec2 tiles = (frame.size - 1) / glm::ivec2(kTileWidth, kTileHeight) + 1;
  const int bandHeight = ((tiles.y - 1) / kMostBands + 1) * kTileHeight;
  std::vector<std::vector<BinnedInstance>> bands(static_cast<std::size_t>((frame.size.y - 1) / bandHeight + 1));
  for (std::uint32_t index = 0; index < frame.placements.size(); ++index) {
    const std::optional<BinnedInstance> binned = binInstance(frame, index);
    if (!binned) {
      ++stats.instancesOutsideView;
      continue;
    }
    for (int band = binned->top / bandHeight; band <= binned->bottom / bandHeight; ++band)
      bands[static_cast<std::size_t>(band)].push_back(*binned);
  }

  std::mutex statsMutex;
  const std::size_t count = static_cast<std::size_t>(tiles.x) * static_cast<std::size_t>(tiles.y);
  parallelFor(count, count > kTilesWorthThreads || stats.instances > kInstancesWorthThreads, [&](std::size_t index) {
    // Only scratch memory, kept because faulting it in anew costs as much as drawing a thumbnail.
    thread_local const auto drawer = std::make_unique<TileDrawer>();
    const auto number = static_cast<int>(index);
    const glm::ivec2 corner(number % tiles.x * kTileWidth, number / tiles.x * kTileHeight);
    if (!drawer->draw(frame, kernels, corner, bands[static_cast<std::size_t>(corner.y / bandHeight)])) return;
    finish(drawer->tile());
    const std::lock_guard lock(statsMutex);
    addTileStats(stats, drawer->tile().stats);
  });
  return stats;
}

}  // namespace brickshot::raster
