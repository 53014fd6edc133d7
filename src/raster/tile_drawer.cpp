#include "raster/tile_drawer.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <limits>
#include <utility>

#include "raster/prefetch.hpp"
#include "support/parallel.hpp"

namespace brickshot::raster {

using scene::Cluster;
using scene::kBlockSize;

bool TileDrawer::draw(const Frame& frame, const Kernels& kernels, glm::ivec2 corner,
                      std::span<const BinnedInstance> candidates) {
  frame_ = &frame;
  kernels_ = &kernels;
  placements_.clear();
  items_.clear();
  clearFaces_.clear();
  lines_.clear();
  viewCount_ = 0;
  visits_ = 0;
  candidates_ = candidates;
  filledBuckets_.fill(0);
  bucket_ = 0;
  const auto depthAt = [&frame](float z) { return -z / (1 + frame.perspective * z); };
  const float frontZ = frame.middle.z - frame.radius;
  // Close to the eye, depth grows without bound and would take all the buckets.
  constexpr float kShareOfWayToEye = 0.9F;
  frontDepth_ =
      depthAt(frame.perspective * frontZ < -kShareOfWayToEye ? -kShareOfWayToEye / frame.perspective : frontZ);
  bucketsPerDepth_ = kBuckets / std::max(frontDepth_ - depthAt(std::max(frame.middle.z + frame.radius, 0.0F)), 1e-6F);

  const glm::ivec2 last = glm::min(corner + glm::ivec2(kTileWidth, kTileHeight), frame.size) - 1;
  for (std::uint32_t index = 0; index < candidates.size(); ++index) {
    const BinnedInstance& instance = candidates[index];
    if (instance.left > last.x || instance.right < corner.x || instance.top > last.y || instance.bottom < corner.y)
      continue;
    enqueue({index, kNone}, instance.nearest);
  }
  if (items_.empty()) return false;
  tile_.begin(frame, corner);
  drain();
  drawAllLines();
  drawClearFaces();
  return true;
}

void TileDrawer::enqueue(const Item& item, float nearest) {
  const float position = std::clamp((frontDepth_ - nearest) * bucketsPerDepth_, 0.0F, float{kBuckets - 1});
  assert(bucket_ < kBuckets);
  const std::size_t bucket = std::max(bucket_, static_cast<std::size_t>(position));
  std::uint64_t& word = filledBuckets_[bucket / kBucketsPerWord];
  const std::uint64_t bit = std::uint64_t{1} << bucket % kBucketsPerWord;
  const auto index = static_cast<std::uint32_t>(items_.size());
  const std::uint32_t head = std::exchange(buckets_[bucket], index);
  items_.push_back({item.placement, item.cluster, item.views, (word & bit) != 0 ? head : kNone});
  word |= bit;
}

void TileDrawer::drain() {
  for (std::size_t number = 0; number < filledBuckets_.size(); ++number) {
    for (std::uint64_t& word = filledBuckets_[number]; word != 0;) {
      bucket_ = number * kBucketsPerWord + static_cast<std::size_t>(std::countr_zero(word));
      const Item item = items_[buckets_[bucket_]];
      buckets_[bucket_] = item.next;
      word &= word - static_cast<std::uint64_t>(item.next == kNone);
      visit(item);
    }
  }
}

void TileDrawer::drawAllLines() {
  // Thick lines move the farthest depths, to hide other lines. Clear faces need those of the surfaces again.
  const bool restores = frame_->hasThickLines() && !clearFaces_.empty();
  decltype(tile_.farthest) ofSurfaces;
  if (restores) ofSurfaces = tile_.farthest;
  for (const Item& item : lines_) visit(item);
  if (restores) tile_.farthest = ofSurfaces;
}

void TileDrawer::drawClearFaces() {
  // Nearest first, so that a fragment passes few layers. The order settles near ties, and of faces in one plane those
  // later in the file, which are in front, are found first.
  std::ranges::sort(clearFaces_, {}, [](const ClearFaces& faces) { return std::pair(-faces.depth, faces.found); });
  for (const ClearFaces& faces : clearFaces_) visit(faces.item);
}

void TileDrawer::visit(const Item& item) {
  constexpr unsigned kVisitsBetweenPolls = 256;
  if (++visits_ % kVisitsBetweenPolls == 0) throwIfCancelled(frame_->pass.execution.cancelled);
  if (item.cluster == kNone) return visitInstance(candidates_[item.placement]);
  const Placement& placement = placements_[item.placement];
  assert(item.cluster < placement.mesh->clusters.size());
  const Cluster& cluster = placement.mesh->clusters[item.cluster];
  const bool isFaces = cluster.kind == Cluster::Kind::Triangles;
  if (isFaces) {
    prefetch(placement.mesh->triangles[cluster.first]);
  } else if (cluster.kind == Cluster::Kind::NestedInstance) {
    prefetch(placement.mesh->nestedInstances[cluster.first]);
  } else {
    prefetch(placement.mesh->lines[cluster.first]);
  }
  ++tile_.counts.clusterTests;
  if (isHidden(placement, placement.mesh->boxes[item.cluster / kBlockSize], item.cluster % kBlockSize, item.views)) {
    ++tile_.counts.clustersOccluded;
    return;
  }
  if (cluster.kind == Cluster::Kind::NestedInstance) {
    expand(placement.with(placement.mesh->nestedInstances[cluster.first]));
  } else if (isFaces) {
    drawFaces(placement, item.cluster);
  } else {
    drawLines(placement, cluster);
  }
}

void TileDrawer::visitInstance(const BinnedInstance& instance) {
  ++tile_.counts.instanceTests;
  const Placement& placement = frame_->placements[instance.index];
  // The quick test goes first because it reads nothing of the instance, which is seldom in the cache.
  if (isCovered(instance) || isHidden(placement, placement.mesh->wholeBox, 0, kNone)) {
    ++tile_.counts.instancesOccluded;
  } else {
    expand(placement);
  }
}

bool TileDrawer::isCovered(const BinnedInstance& instance) const {
  if (!frame_->pass.execution.earlyCulling) return false;
  const glm::ivec2 first = glm::max(glm::ivec2(instance.left, instance.top) - tile_.corner, 0);
  const glm::ivec2 last = glm::min(glm::ivec2(instance.right, instance.bottom) - tile_.corner, tile_.size - 1);
  const float magnification = frame_->magnification(instance.nearest);
  return kernels_->isCovered(tile_, {first.x, first.y, last.x, last.y},
                             instance.nearest + frame_->boxLift(magnification * magnification, true));
}

void TileDrawer::expand(const Placement& placement) {
  const auto index = static_cast<std::uint32_t>(placements_.size());
  placements_.push_back(placement);
  const scene::Mesh& mesh = *placement.mesh;
  // Its faces have much the same box as the whole, which has just been tested.
  const bool isSmallNested = placement.outerSlots != nullptr && mesh.boxes.size() == 1;
  for (std::size_t block = 0; block < mesh.boxes.size(); ++block) {
    if (viewCount_ == views_.size()) views_.emplace_back();
    BoxViews& views = views_[viewCount_];
    unsigned meeting = kernels_->viewBoxes(*frame_, tile_, placement, mesh.boxes[block], views);
    if (meeting == 0) continue;
    const std::uint32_t viewIndex = viewCount_ < kMostViews ? viewCount_++ : kNone;
    for (; meeting != 0; meeting &= meeting - 1) {
      const auto lane = static_cast<std::size_t>(std::countr_zero(meeting));
      const std::size_t number = block * kBlockSize + lane;
      if (number >= mesh.clusters.size() || !isWanted(placement, mesh.clusters[number])) continue;
      const Cluster& cluster = mesh.clusters[number];
      const Item item{index, static_cast<std::uint32_t>(number), viewIndex};
      const bool isOpaque = cluster.kind == Cluster::Kind::Triangles &&
                            frame_->ruleOf(placement.paintOf(cluster.slot)).kind == FaceRule::Kind::Opaque;
      if (isOpaque && isSmallNested) {
        drawFaces(placement, number);
      } else if (isOpaque || cluster.kind == Cluster::Kind::NestedInstance) {
        enqueue(item, views.nearest[lane]);
      } else if (cluster.kind == Cluster::Kind::Triangles && !frame_->pass.wireframe) {
        clearFaces_.push_back({item, views.nearest[lane], static_cast<std::uint32_t>(clearFaces_.size())});
      } else {
        lines_.push_back(item);
      }
    }
  }
}

bool TileDrawer::isWanted(const Placement& placement, const Cluster& cluster) const {
  const Pass& pass = frame_->pass;
  if (cluster.kind == Cluster::Kind::NestedInstance) return true;
  if (cluster.kind == Cluster::Kind::Triangles)
    return pass.wireframe || frame_->ruleOf(placement.paintOf(cluster.slot)).kind != FaceRule::Kind::Skipped;
  if (frame_->lineWidth * frame_->scene.paints[placement.paintOf(cluster.slot)].lineWidth == 0) return false;
  // In a wireframe the outlines of the front faces stand for the lines on them.
  if (pass.wireframe && cluster.kind == Cluster::Kind::EdgeLines) return false;
  return cluster.kind != Cluster::Kind::OptionalLines || pass.optionalLines != OptionalLineRule::None;
}

bool TileDrawer::isHidden(const Placement& placement, const scene::BoxBlock& boxes, std::size_t lane,
                          std::uint32_t keptViews) const {
  if (!frame_->pass.execution.earlyCulling) return false;
  if (keptViews != kNone) return kernels_->isHidden(tile_, views_[keptViews], lane);
  BoxViews views;
  const bool meetsTile = (kernels_->viewBoxes(*frame_, tile_, placement, boxes, views) >> lane & 1U) != 0;
  return !meetsTile || kernels_->isHidden(tile_, views, lane);
}

bool TileDrawer::culls(const Placement& placement, const Cluster& cluster) const {
  if (!frame_->pass.cullsBackFaces || frame_->scene.paintsBySide || !placement.hasFront(cluster)) return false;
  return frame_->ruleOf(placement.paintOf(cluster.slot)).kind == FaceRule::Kind::Opaque;
}

void TileDrawer::drawFaces(const Placement& placement, std::size_t clusterNumber) {
  const Cluster& cluster = placement.mesh->clusters[clusterNumber];
  if (frame_->pass.wireframe) return drawOutlines(placement, cluster);
  const std::uint32_t number = placement.paintOf(cluster.slot);
  const auto paint = static_cast<std::int32_t>(number);
  const auto firstFace = static_cast<std::int32_t>(placement.firstFace);
  TriangleDraw draw{&placement,
                    culls(placement, cluster) ? -placement.frontSign() : 0,
                    {paint, paint},
                    {firstFace, firstFace},
                    frame_->ruleOf(number).kind == FaceRule::Kind::Clear ? Filling::Clear : Filling::Opaque};
  if (draw.culledSign != 0 && frame_->pass.execution.earlyCulling)
    draw.facing = facingTestFor(*frame_, placement, clusterNumber);
  if (frame_->scene.paintsBySide && placement.hasFront(cluster)) {
    const std::size_t back = placement.frontSign() < 0 ? 1 : 0;
    draw.paints[back] = paint + 1;
    // Backs lose every tie, or they would speckle each outline, where they meet the fronts.
    draw.firstFaces[back] += std::numeric_limits<std::int32_t>::min();
  } else if (frame_->scene.paintsBySide) {
    draw.paints.fill(paint + 2);
  }
  const scene::TriangleBlock* blocks = &placement.mesh->triangles[cluster.first];
  for (std::size_t block = 1; block < cluster.blocks(); ++block) prefetch(blocks[block]);
  kernels_->drawTriangles(*frame_, tile_, draw, blocks, cluster.count);
}

void TileDrawer::drawLines(const Placement& placement, const Cluster& cluster) {
  const bool optional = cluster.kind == Cluster::Kind::OptionalLines;
  const LineDraw draw{&placement, static_cast<std::int32_t>(placement.paintOf(cluster.slot)), optional,
                      optional && frame_->pass.optionalLines == OptionalLineRule::Silhouettes};
  kernels_->drawLines(*frame_, tile_, draw, &placement.mesh->lines[cluster.first], cluster.count);
}

void TileDrawer::drawOutlines(const Placement& placement, const Cluster& cluster) {
  const LineDraw draw{&placement, static_cast<std::int32_t>(placement.paintOf(cluster.slot))};
  const float backSign = culls(placement, cluster) ? static_cast<float>(-placement.frontSign()) : 0;
  const vec3 sight = placement.sightAtOrigin(frame_->perspective);
  for (std::size_t index = 0; index < cluster.count; ++index) {
    const scene::TriangleBlock& block = placement.mesh->triangles[cluster.first + index / kBlockSize];
    const std::size_t lane = index % kBlockSize;
    const auto corner = [&](std::size_t number) { return block.corners[number % 3].at(lane); };
    const vec3 normal = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
    if (glm::dot(normal, sight + corner(0) * (frame_->perspective * placement.determinant)) * backSign > 0) continue;
    scene::LineBlock sides{};
    for (std::size_t side = 0; side < 3; ++side) {
      sides.ends[0].set(side, corner(side));
      sides.ends[1].set(side, corner(side + 1));
    }
    kernels_->drawLines(*frame_, tile_, draw, &sides, (block.normals[2][lane] & scene::kDiagonalBit) != 0 ? 2 : 3);
  }
}

}  // namespace brickshot::raster
