#pragma once

// The rasterizer works in cells of four samples. A cell is four pixels, one, or a quarter of one, for 1, 4 or 16
// samples a pixel. View space is measured in cells from the viewpoint's pivot, with x right, y down and z away.
// A point lands on (x, y) / w, where w = 1 + perspective * z, and its depth is -z / w: linear across the screen, and
// larger for what is nearer.

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <vector>

#include "raster/pass.hpp"
#include "scene/scene.hpp"

namespace brickshot::raster {

using scene::Lanes;
constexpr int kLanes = static_cast<int>(scene::kBlockSize);
/// Triangles and lines are set up in batches of one block, or of two where a vector holds that many.
constexpr int kWidestBatch = 2 * kLanes;
template <class T>
using Batch = std::array<T, kWidestBatch>;
using PointBatch = scene::PointArrays<kWidestBatch>;
constexpr int kCellSamples = 4;
/// Samples lie on a grid of eighths of a cell, and on odd eighths only if they are anti-aliased.
constexpr int kEighths = 8;

/// The depth of nothing.
constexpr float kFarDepth = -1e30F;
/// Vertices snap to 1/256 of a cell.
constexpr int kSubcellBits = 8;
constexpr int kSubcells = 1 << kSubcellBits;
/// In cells. Snapping moves a corner by up to sqrt(2) / 512; this is more than twice that.
constexpr float kSnapping = 0.006F;
/// What reaches farther than this many cells from a tile's corner is clipped. An edge then spans under 2^20 subcells
/// each way, and a tile under 2^10 eighths in both together, so an edge function changes by less than 2^30 over it.
constexpr float kGuardBand = 1536;
/// Added to a box on screen, in cells, for snapping and for rounding.
constexpr float kBoxMargin = 0.02F;
/// Grows a box by more than the rounding of the sums that bound it.
constexpr float kBoxGrowth = 1.001F;
/// Faces whose depths differ by more than this are never a tie. Snapping parts two faces in one plane by their slope
/// over kSubcells, so this serves up to a slope of 15.
constexpr float kWidestTie = 0.06F;

/// Planes are stepped across a tile, which adds up to this many times Frame::depthNoise.
constexpr float kSteppingNoise = 8;
/// Added to Frame::lineBias, for the snapping of the faces under a line.
constexpr float kLeastLineBias = 0.04F;

/// In cells.
constexpr float kThickLine = 5;

/// The sum of Frame::hidingShares at which clear faces hide what is behind them.
constexpr std::int32_t kAllHidden = 1 << 16;
/// Of clear faces on one sample, at most the nearest this many are kept.
constexpr std::size_t kMostLayers = 64;

/// A mesh in view space.
struct Placement {
  const scene::Mesh* mesh = nullptr;
  mat3 linear{1};
  vec3 offset{0};
  /// Takes a face's normal in the mesh to its normal in view, unscaled. `determinant` has the same scale.
  mat3 cofactors{1};
  float determinant = 1;
  /// The Frobenius norm of `linear`, over the square of its largest entry.
  float normPerSquare = 1;
  const std::uint32_t* paintOfSlot = nullptr;
  /// For a nested instance: from its slots to those of paintOfSlot.
  const std::uint32_t* outerSlots = nullptr;
  std::uint32_t firstFace = 0;
  scene::Cull cull = scene::Cull::Never;
  bool flattened = false;
  bool inverted = false;
  bool mirrored = false;

  void setTransform(const mat3& newLinear, const vec3& newOffset);
  [[nodiscard]] Placement with(const scene::NestedInstance& nested) const;
  [[nodiscard]] std::uint32_t paintOf(std::uint32_t slot) const {
    return paintOfSlot[outerSlots != nullptr ? outerSlots[slot] : slot];
  }
  /// False if the cluster is to be drawn from both sides.
  [[nodiscard]] bool hasFront(const scene::Cluster& cluster) const {
    return !flattened && scene::cullWithin(cluster.cull, cull) == scene::Cull::Always;
  }
  /// The sign that a front face's area has on screen, where y runs down.
  [[nodiscard]] int frontSign() const { return inverted != mirrored ? 1 : -1; }
  /// The line of sight through a point of the mesh is sightAtOrigin + perspective * determinant * point. Its dot
  /// product with a face's normal has the sign of the face's area on screen.
  [[nodiscard]] vec3 sightAtOrigin(float perspective) const {
    return (offset * perspective + vec3(0, 0, 1)) * cofactors;
  }
};

/// What all tiles of one picture share.
struct Frame {
  /// Throws Error if the scene is too large on screen for single precision.
  Frame(const scene::Scene& staged, Pass chosen);

  const scene::Scene& scene;
  Pass pass;
  float cellsPerPixel = 1;
  /// The picture's size in cells, rounded up, and its middle.
  glm::ivec2 size{};
  vec2 center{};
  /// Where the samples of two cells side by side lie, in eighths of a cell.
  alignas(32) Lanes<std::int32_t> sampleX{};
  alignas(32) Lanes<std::int32_t> sampleY{};
  /// The same in cells.
  alignas(32) Lanes<float> sampleCellX{};
  alignas(32) Lanes<float> sampleCellY{};

  Affine viewFromWorld;
  double cellsPerUnit = 1;
  float perspective = 0;
  float nearZ = 0;
  /// The scene lies within this distance of `middle`, in view space.
  vec3 middle{};
  float radius = 0;
  /// How far rounding may move a depth.
  float depthNoise = 0;
  /// Added to a shape's depth before it is taken to be hidden in a group. Without early culling, it never is.
  float depthBoundLift = 0;

  float lineWidth = 1;
  /// The width over which a line's coverage falls from full to none.
  float lineSoftness = 0;
  /// How far from its middle any line reaches.
  float lineReach = 0;
  /// A line shows from this far behind a surface, and the surface's slope may add up to `lineSlack`.
  float lineBias = 0;
  float lineSlack = 0;

  /// By paint: kAllHidden over the number of its faces that hide what is behind them, or 0 if that is too many to keep.
  std::vector<std::int32_t> hidingShares;
  /// By instance.
  UnfilledVector<Placement> placements;

  [[nodiscard]] const FaceRule& ruleOf(std::uint32_t paint) const {
    assert(paint < pass.faces.size());
    return pass.faces[paint];
  }
  /// Whether lines cover whole groups often enough to be worth culling other lines by.
  [[nodiscard]] bool hasThickLines() const { return lineWidth >= kThickLine; }
  /// How much nearer than a box's nearest depth something in it may still win a sample: by rounding, and by a tie.
  /// A step in z changes the depth by the square of the magnification, which is given.
  [[nodiscard]] float boxLift(float square, bool holdsLines) const {
    return kSteppingNoise * depthNoise * std::max(1.0F, square) + kWidestTie +
           (holdsLines ? lineSlack + kLeastLineBias + lineBias * square : 0);
  }
  /// 1 / w at this depth.
  [[nodiscard]] float magnification(float depth) const { return 1 + perspective * depth; }
};

}  // namespace brickshot::raster
