#include "api/step_sight.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <utility>

#include "raster/rasterizer.hpp"
#include "raster/tile.hpp"

namespace brickshot::detail {
namespace {

/// In the order of preference: the other corners, into a hollow, and from below.
constexpr auto kOtherViews = std::to_array<View>(
    {{30, -45}, {30, 135}, {30, 225}, {60, 45}, {60, 225}, {-30, 45}, {-30, -45}, {-30, 135}, {-30, 225}});
/// A part is in plain sight if it covers this share of its box's outline, and hidden below the second.
constexpr double kPlainShare = 0.35;
constexpr double kHiddenShare = 0.02;
/// A turn must bring this many parts into plain sight, and this share of the new ones up to the third figure.
constexpr double kLeastGain = 0.4;
constexpr double kLeastGainShare = 0.1;
constexpr double kGainThatServes = 2;
/// Pixels per LDU, and the most pixels along a side.
constexpr double kProbeScale = 0.4;
constexpr double kLongestProbeSide = 384;

/// The area of the outline of a box with these half edges, seen along `forward`.
double outlineArea(const dmat3& halfEdges, const dvec3& forward) {
  const dvec3 areas = glm::abs(adjugate(halfEdges) * forward);
  return 4 * (areas.x + areas.y + areas.z);
}

dmat3 scaledAxes(const dmat3& axes, const dvec3& lengths) {
  return {axes[0] * lengths.x, axes[1] * lengths.y, axes[2] * lengths.z};
}

double outlineArea(const StepContents::Arrival& arrival, const dvec3& forward) {
  double sum = 0;
  for (const model::Piece* piece : arrival.pieces) {
    const scene::Instance& instance = piece->instance;
    sum += outlineArea(scaledAxes(instance.worldFromMesh.linear, instance.mesh->box.halfSize()), forward);
  }
  return std::min(sum, outlineArea(scaledAxes(dmat3(1), arrival.box.halfSize()), forward));
}

bool isSeenThrough(const model::Piece& piece) {
  return piece.color.definition != nullptr && piece.color.definition->material.color.a < 255;
}

/// Adds to each paint's count the samples that see it, be it through clear faces.
void countSamples(const raster::Tile& tile, std::vector<std::uint32_t>& counts) {
  for (std::size_t group = 0; group < raster::kTileGroups; ++group) {
    const std::size_t layers = tile.layers.countOver(group);
    if (tile.opaqueSamples[group] == 0 && layers == 0) continue;
    raster::Lanes<std::int32_t> last{};
    const auto count = [&](const raster::Surfaces& seen) {
      for (std::size_t lane = 0; lane < raster::kLanes; ++lane) {
        if (seen.depth[lane] > raster::kFarDepth && std::exchange(last[lane], seen.paint[lane]) != seen.paint[lane])
          ++counts[static_cast<std::size_t>(last[lane])];
      }
    };
    for (std::size_t layer = 0; layer < layers; ++layer) count(tile.layers.over(group, layer));
    count(tile.opaque[group]);
  }
}

/// A scene in which each new part has a paint of its own, after paint 0 for the earlier ones.
class SightProbe {
 public:
  SightProbe(const mesh::Node& root, const StepContents& contents, const raster::Execution& execution)
      : contents_(contents), execution_(execution) {
    scene_.paints.push_back({{opaque(0)}});
    for (const model::Piece* piece : contents.earlier) {
      if (isSeenThrough(*piece)) continue;
      scene_.instances.emplace_back(piece->instance).firstSlot = 0;
      scene_.paintOfSlot.resize(std::max(scene_.paintOfSlot.size(), piece->instance.mesh->slots.size()));
    }
    for (const auto& [index, arrival] : contents.arrivals) {
      if (!isWatched(root, root.file->commands[index])) continue;
      watched_.push_back(index);
      box_.add(arrival.box);
      scene_.paints.push_back({{opaque(0)}});
      const bool isClear = std::ranges::all_of(arrival.pieces, [](const auto* piece) { return isSeenThrough(*piece); });
      faces_.push_back({isClear ? raster::FaceRule::Kind::Clear : raster::FaceRule::Kind::Opaque});
      for (const model::Piece* piece : arrival.pieces) {
        std::vector<std::uint32_t>& slots = scene_.paintOfSlot;
        scene_.instances.emplace_back(piece->instance).firstSlot = static_cast<std::uint32_t>(slots.size());
        slots.insert(slots.end(), piece->instance.mesh->slots.size(), static_cast<std::uint32_t>(watched_.size()));
      }
    }
  }

  [[nodiscard]] const std::vector<std::uint32_t>& watched() const { return watched_; }

  /// For each watched command, how much of its outline it covers. One that is too small to tell counts as all seen.
  [[nodiscard]] std::vector<double> sharesFrom(const dmat3& rotation) const {
    const dvec3 size = 2.0 * (absolute(rotation) * box_.halfSize());
    const double scale = std::min(kProbeScale, kLongestProbeSide / std::max({size.x, size.y, 1.0}));
    const double distance = 4 * glm::length(contents_.whole.box.halfSize()) + 1;
    const raster::Frame frame(scene_, {.viewpoint = {rotation, box_.center(), distance, scale, true, false},
                                       .width = static_cast<int>(size.x * scale) + 1,
                                       .height = static_cast<int>(size.y * scale) + 1,
                                       .faces = faces_,
                                       .cullsBackFaces = true,
                                       .flatNormals = true,
                                       .execution = execution_});
    std::vector<std::uint32_t> pixels(scene_.paints.size());
    std::mutex mutex;
    raster::drawTiles(frame, [&](const raster::Tile& tile) {
      const std::lock_guard lock(mutex);
      countSamples(tile, pixels);
    });
    std::vector<double> shares;
    shares.reserve(watched_.size());
    for (const std::uint32_t command : watched_) {
      constexpr double kFewestPixels = 4;
      const double area = outlineArea(contents_.arrivals.at(command), glm::transpose(rotation)[2]) * scale * scale;
      shares.push_back(area < kFewestPixels ? 1 : pixels[shares.size() + 1] / area);
    }
    return shares;
  }

 private:
  /// Loose geometry, a hose's single segments and ghosts are not worth a turn.
  static bool isWatched(const mesh::Node& root, const ldraw::Command& command) {
    const mesh::Node* child = root.childOf(command);
    return root.file->kind == ldraw::FileKind::Model && child != nullptr && child->tally.polygons > 0 &&
           !command.generated && !command.ghost &&
           (child->file->kind == ldraw::FileKind::Part || child->tally.parts > 0);
  }

  const StepContents& contents_;
  const raster::Execution& execution_;
  scene::Scene scene_;
  std::vector<raster::FaceRule> faces_{1};
  std::vector<std::uint32_t> watched_;
  WideBox box_;
};

/// How many parts are in plain sight, where one that is partly so counts in part. One that is hidden counts against
/// them, since nothing then tells the builder where it goes.
double partsInSight(const std::vector<double>& shares) {
  double sum = 0;
  for (const double share : shares) sum += share < kHiddenShare ? -2 : std::min(1.0, share / kPlainShare);
  return sum;
}

}  // namespace

StepSight sightStep(const mesh::Node& root, const StepContents& contents, const dmat3& rotation, bool mayTurn,
                    const raster::Execution& execution) {
  const SightProbe probe(root, contents, execution);
  StepSight sight;
  if (probe.watched().empty()) return sight;
  const auto count = static_cast<double>(probe.watched().size());
  const double leastGain = std::max(kLeastGain, std::min(kLeastGainShare * count, kGainThatServes));
  std::vector<double> shares = probe.sharesFrom(rotation);
  for (const View& view : kOtherViews) {
    const double toBeat = partsInSight(shares) + (sight.turned ? leastGain / 2 : leastGain);
    if (!mayTurn || toBeat > count) break;
    std::vector<double> others = probe.sharesFrom(viewFromAngles(view.latitude, view.longitude));
    if (partsInSight(others) < toBeat) continue;
    shares = std::move(others);
    sight.turned = view;
  }
  for (std::size_t index = 0; index < shares.size(); ++index) {
    if (shares[index] < kHiddenShare) sight.hidden.push_back(probe.watched()[index]);
  }
  return sight;
}

}  // namespace brickshot::detail
