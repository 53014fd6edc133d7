#include "raster/rasterizer.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>

#include "raster/tile_drawer.hpp"
#include "support/parallel.hpp"

namespace brickshot::raster {
namespace {

/// Instances are binned into this many bands of tile rows at most, which bounds the memory for large ones.
constexpr int kMostBands = 64;
/// A smaller picture of few parts is done before the threads have started.
constexpr std::size_t kTilesWorthThreads = 64;
constexpr std::size_t kInstancesWorthThreads = 16;
constexpr std::size_t kInstancesWorthBinningApart = 2048;

constexpr float kAlmostACell = 0.99F;

/// Nothing if it lies outside the view. The bound is that of spanOfBoxes in kernels/boxes.inl.
std::optional<BinnedInstance> binInstance(const Frame& frame, std::uint32_t index) {
  const Placement& placement = frame.placements[index];
  const vec3 center = placement.linear * placement.mesh->box.center() + placement.offset;
  const vec3 half = placement.mesh->box.halfSize() * kBoxGrowth;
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
    reach = reach * magnification + frame.lineReach + kBoxMargin;
    low = glm::max(low, frame.center + middle - reach);
    high = glm::min(high + kAlmostACell, frame.center + middle + reach);
    if (!(low.x <= high.x && low.y <= high.y)) return std::nullopt;
  }
  const glm::ivec2 first(low);
  const glm::ivec2 last = glm::min(glm::ivec2(high), frame.size - 1);
  return BinnedInstance{index, first.x, first.y, last.x, last.y, -nearZ * magnification};
}

using Bands = std::vector<std::vector<BinnedInstance>>;

/// Each band lists the instances that reach it, in the scene's order.
Bands binInstances(const Frame& frame, int bandHeight, Counts& counts) {
  std::vector<std::optional<BinnedInstance>> all(frame.placements.size());
  parallelForEach(all.size(),
                  [&](std::size_t index) { all[index] = binInstance(frame, static_cast<std::uint32_t>(index)); });
  counts.instancesOutsideView = static_cast<std::uint64_t>(std::ranges::count_if(all, std::logical_not()));
  Bands bands(static_cast<std::size_t>((frame.size.y - 1) / bandHeight + 1));
  parallelFor(bands.size(), all.size() > kInstancesWorthBinningApart, [&](std::size_t band) {
    const int top = static_cast<int>(band) * bandHeight;
    for (const std::optional<BinnedInstance>& binned : all) {
      if (binned && binned->top < top + bandHeight && binned->bottom >= top) bands[band].push_back(*binned);
    }
  });
  return bands;
}

}  // namespace

Counts drawTiles(const Frame& frame, const std::function<void(const Tile&)>& finish) {
  const Execution& execution = frame.pass.execution;
  const Kernels& kernels = kernelsFor(execution.instructionSet);
  Counts counts;
  const glm::ivec2 tiles = (frame.size - 1) / glm::ivec2(kTileWidth, kTileHeight) + 1;
  const int bandHeight = ((tiles.y - 1) / kMostBands + 1) * kTileHeight;
  const Bands bands = binInstances(frame, bandHeight, counts);

  std::mutex countsMutex;
  const std::size_t count = static_cast<std::size_t>(tiles.x) * static_cast<std::size_t>(tiles.y);
  const bool worthThreads = count > kTilesWorthThreads || frame.placements.size() > kInstancesWorthThreads;
  parallelFor(count, worthThreads || execution.alwaysParallel, [&](std::size_t index) {
    throwIfCancelled(execution.cancelled);
    // Only scratch memory, kept because faulting it in anew costs as much as drawing a thumbnail.
    thread_local const auto drawer = std::make_unique<TileDrawer>();
    const auto number = static_cast<int>(index);
    const glm::ivec2 corner(number % tiles.x * kTileWidth, number / tiles.x * kTileHeight);
    if (!drawer->draw(frame, kernels, corner, bands[static_cast<std::size_t>(corner.y / bandHeight)])) return;
    finish(drawer->tile());
    const std::lock_guard lock(countsMutex);
    counts += drawer->tile().counts;
  });
  return counts;
}

}  // namespace brickshot::raster
