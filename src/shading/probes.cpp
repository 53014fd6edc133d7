#include "shading/probes.hpp"

#include <cmath>
#include <utility>

#include "raster/rasterizer.hpp"

namespace brickshot::shading {
namespace {

/// Probes cast their rays in square blocks. Those of one phase go the same way from near each other, one after
/// another, which the processor's cache and branch prediction both gain by.
constexpr int kProbeBlock = 32;
constexpr int kStripWidth = 16;
constexpr std::uint8_t kLeastAlphaForProbes = 224;
/// In probes for each pixel, along one side.
constexpr double kDensestProbes = 4;

/// Neighbours lie on one surface if their normals differ by less than about 30 degrees, and if the step between them
/// leaves the surface by less than this share of its length, as it does on the facets of a 16-sided curve.
constexpr float kLeastJoinCosine = 0.86F;
constexpr float kMostJoinSine = 0.22F;

}  // namespace

bool Probes::liesOn(Rgba color) {
  return color.a >= kLeastAlphaForProbes;
}

Probes::Probes(const raster::Frame& picture, const trace::SceneTree& tree, double count)
    : picture_(picture), unprojector_(picture, tree) {
  raster::Pass pass = picture.pass;
  const double density = std::min(std::sqrt(count / pass.width / pass.height), kDensestProbes);
  probesPerCell_ = static_cast<float>(density) / picture.cellsPerPixel;
  size_ = glm::ceil(dvec2(pass.width, pass.height) * density);
  pass.width = size_.x;
  pass.height = size_.y;
  pass.viewpoint.scale *= density;
  pass.samples = 1;
  pass.lineWidth = 0;
  pass.faces.clear();
  using Kind = raster::FaceRule::Kind;
  for (const scene::Paint& paint : picture.scene.paints)
    pass.faces.push_back({liesOn(paint.material.color) ? Kind::Opaque : Kind::Skipped});

  probes_.resize(indexOf({0, size_.y}));
  paints_.resize(probes_.size());
  const raster::Frame frame(picture.scene, std::move(pass));
  const Unprojector unprojector(frame, tree);
  raster::drawTiles(frame, [&](const raster::Tile& tile) { place(frame, tile, unprojector); });

  joins_.resize(probes_.size());
  parallelFor(static_cast<std::size_t>(size_.y), true, [this](std::size_t row) {
    for (glm::ivec2 at(0, row); at.x < size_.x; ++at.x) {
      const std::size_t index = indexOf(at);
      if (probes_[index].spacing == 0) continue;
      const bool across = at.x + 1 < size_.x && joined(index, index + 1);
      const bool down = at.y + 1 < size_.y && joined(index, indexOf({at.x, at.y + 1}));
      joins_[index] = (across ? 1 : 0) | (down ? 2 : 0);
    }
  });
  phasesHeard_.assign(probes_.size(), 1);
  for (const int axis : {0, 1}) {
    forEachStrip(axis, [&](std::span<const Run> runs) {
      for (const Run& run : runs) {
        for (int step = 0; step < run.count; ++step) {
          phasesHeard_[run.first + indexOf(axis == 0 ? glm::ivec2(step, 0) : glm::ivec2(0, step))] *=
              static_cast<std::uint8_t>(std::min(run.count, kPeriod));
        }
      }
    });
  }
}

void Probes::place(const raster::Frame& frame, const raster::Tile& tile, const Unprojector& unprojector) {
  for (int row = 0; row < tile.size.y; ++row) {
    for (int column = 0; 2 * column < tile.size.x; ++column) {
      const raster::Surfaces& surfaces = tile.opaque[raster::Tile::groupAt(column, row)];
      for (std::size_t lane = 0; lane < scene::kBlockSize; ++lane) {
        if (surfaces.depth[lane] == raster::kFarDepth) continue;
        // A cell is two probes each way.
        const glm::ivec2 at = (tile.corner + glm::ivec2(2 * column, row)) * 2 +
                              glm::ivec2(frame.sampleX[lane], frame.sampleY[lane]) / (raster::kEighths / 2);
        if (at.x >= size_.x || at.y >= size_.y) continue;
        const vec2 place = unprojector.placeOf(cornerOfGroup(tile, column, row), lane);
        const SurfacePoint point = unprojector.pointOf(surfaces, lane, place);
        const bool curved = (surfaces.normal[lane] & raster::kCurvedBit) != 0;
        const vec3 facet = curved ? unprojector.facetOf(surfaces, lane, place) : point.normal;
        probes_[indexOf(at)] = {point.position, point.cell / 2, point.normal, scene::packNormal(facet)};
        paints_[indexOf(at)] = static_cast<std::uint32_t>(surfaces.paint[lane]);
      }
    }
  }
}

bool Probes::joined(std::size_t first, std::size_t second) const {
  const Probe& a = probes_[first];
  const Probe& b = probes_[second];
  if (b.spacing == 0 || glm::dot(a.normal, b.normal) < kLeastJoinCosine) return false;
  const vec3 step = b.position - a.position;
  const float rise = glm::dot(a.normal + b.normal, step) / 2;
  return rise * rise <= kMostJoinSine * kMostJoinSine * glm::dot(step, step);
}

Site Probes::siteAt(glm::ivec2 at, float share) const {
  const std::size_t index = indexOf(at);
  const Probe& probe = probes_[index];
  const vec3 facet = scene::unpackNormal(probe.facet) * (1 / scene::kNormalLength);
  // The camera's own axes, turned the shortest way from facing the eye to the normal. None that is seen faces away.
  const mat3& camera = unprojector_.axes();
  constexpr float kLeastFacing = 1e-3F;
  const vec3 turn = (probe.normal - camera[2]) / std::max(1 - glm::dot(probe.normal, camera[2]), kLeastFacing);
  return {probe.position + facet * unprojector_.liftAt(2 * probe.spacing),
          {camera[0] - turn * glm::dot(probe.normal, camera[0]), camera[1] - turn * glm::dot(probe.normal, camera[1]),
           probe.normal},
          facet,
          unprojector_.sightThrough((vec2(at) + 0.5F - vec2(size_) / 2.0F) / probesPerCell_),
          paints_[index],
          static_cast<std::uint32_t>(index),
          share};
}

void Probes::forEachBatch(const std::function<void(int, std::span<const Site>)>& visit) const {
  const glm::ivec2 blocks = (size_ - 1) / kProbeBlock + 1;
  parallelFor(static_cast<std::size_t>(blocks.x) * static_cast<std::size_t>(blocks.y), true, [&](std::size_t block) {
    throwIfCancelled(picture_.pass.execution.cancelled);
    const glm::ivec2 first =
        glm::ivec2(static_cast<int>(block) % blocks.x, static_cast<int>(block) / blocks.x) * kProbeBlock;
    const glm::ivec2 end = glm::min(first + kProbeBlock, size_);
    std::array<Site, kBatchSize> sites;  // Written before it is read.
    for (int phase = 0; phase < kPhases; ++phase) {
      std::size_t count = 0;
      // A probe on a narrow face also casts the rays of phases along its diagonal, for the neighbours that it lacks.
      for (int shift = 0; shift < kPeriod; ++shift) {
        const glm::ivec2 start = first + (glm::ivec2(phase, phase / kPeriod) + shift) % kPeriod;
        for (glm::ivec2 at = start; at.y < end.y; at.y += kPeriod) {
          for (at.x = start.x; at.x < end.x; at.x += kPeriod) {
            const int heard = phasesHeard_[indexOf(at)];
            const int visits = heard <= kPhases / 4 ? 4 : heard <= kPhases / 2 ? 2 : 1;
            if (shift * visits % kPeriod != 0 || probes_[indexOf(at)].spacing == 0) continue;
            sites[count++] = siteAt(at, 1 / static_cast<float>(visits));
            if (count == sites.size()) visit(phase, std::span(sites).first(std::exchange(count, 0)));
          }
        }
      }
      if (count > 0) visit(phase, std::span(sites).first(count));
    }
  });
}

void Probes::forEachStrip(int axis, const std::function<void(std::span<const Run>)>& visit) const {
  const int lines = size_[1 - axis];
  const int strips = (lines - 1) / kStripWidth + 1;
  parallelFor(static_cast<std::size_t>(strips), true, [&](std::size_t strip) {
    std::vector<Run> runs;
    const int firstLine = static_cast<int>(strip) * kStripWidth;
    for (int line = firstLine; line < std::min(firstLine + kStripWidth, lines); ++line) {
      const std::size_t stride = indexOf(axis == 0 ? glm::ivec2(1, 0) : glm::ivec2(0, 1));
      Run run{0, 0};
      std::size_t index = indexOf(axis == 0 ? glm::ivec2(0, line) : glm::ivec2(line, 0));
      for (int step = 0; step < size_[axis]; ++step, index += stride) {
        if (run.count++ == 0) run.first = index;
        if ((joins_[index] >> axis & 1) != 0) continue;
        if (run.count > 1) runs.push_back(run);
        run.count = 0;
      }
    }
    visit(runs);
  });
}

std::size_t Probes::tapsAt(vec2 place, const SurfacePoint& point, Taps& taps) const {
  // With less weight than this among the four nearest probes, the twelve around them are asked too.
  constexpr float kEnoughWeight = 0.1F;
  // So that a sliver which no probe lies on takes the light of whatever is around it.
  constexpr float kLeastLikeness = 1e-3F;
  const vec2 onGrid = place * probesPerCell_ + vec2(size_) / 2.0F - 0.5F;
  const glm::ivec2 low = glm::ivec2(onGrid + 1.0F) - 1;
  std::size_t count = 0;
  float total = 0;
  for (int reach = 1; reach <= 2 && total < kEnoughWeight; ++reach) {
    count = 0;
    total = 0;
    const glm::ivec2 first = glm::max(low + 1 - reach, 0);
    const glm::ivec2 last = glm::min(low + reach, size_ - 1);
    for (glm::ivec2 at = first; at.y <= last.y; ++at.y) {
      for (at.x = first.x; at.x <= last.x; ++at.x) {
        const Probe& probe = probes_[indexOf(at)];
        if (probe.spacing == 0) continue;
        const float rise = glm::dot(point.normal, probe.position - point.position) / probe.spacing;
        const float alike = std::max(glm::dot(point.normal, probe.normal), 0.0F);
        const float likeness = (alike * alike) * (alike * alike) / (1 + (rise * rise) * (rise * rise));
        const vec2 nearness = static_cast<float>(reach) - glm::abs(vec2(at) - onGrid);
        const float weight = std::max(nearness.x * nearness.y, 0.0F) * (likeness + kLeastLikeness);
        taps[count++] = {indexOf(at), weight};
        total += weight;
      }
    }
  }
  if (!(total > 0)) return 0;
  for (std::size_t tap = 0; tap < count; ++tap) taps[tap].weight /= total;
  return count;
}

}  // namespace brickshot::shading
