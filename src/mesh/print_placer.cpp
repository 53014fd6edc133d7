#include "mesh/print_placer.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>

namespace brickshot::mesh {
namespace {

/// Faces tried against prints in one mesh: about a second's work, and a thousand times a real part's.
constexpr std::uint64_t kMostPrintWork = 10'000'000;
/// A projection is kept in memory.
constexpr std::size_t kWorkOfProjection = 100;
constexpr int kMostPrintLayers = 8;
/// Coordinates are written to three decimals.
constexpr double kCoordinateTolerance = 0.0015;
/// Faces that lie along the direction of projection, give or take rounding, would only get streaks.
constexpr double kLeastFacingCosine = 0.02;

/// Studio's v runs upward.
dvec2 imagePosition(const vec2& coordinates) {
  return {coordinates.x, 1 - coordinates.y};
}

/// The map that takes a triangle's corners to these places in the image; nothing if it has no area.
std::optional<Affine> imageFromTriangle(const std::array<dvec3, 3>& corners, const std::array<dvec2, 3>& places) {
  const dvec3 along = corners[1] - corners[0];
  const dvec3 across = corners[2] - corners[0];
  const dvec3 normal = unitOrZero(glm::cross(along, across));
  if (normal == dvec3(0)) return std::nullopt;
  const dmat3 linear = dmat3(dvec3(places[1] - places[0], 0), dvec3(places[2] - places[0], 0), dvec3(0, 0, 1)) *
                       glm::inverse(dmat3(along, across, normal));
  return Affine{linear, dvec3(places[0], 0) - linear * corners[0]};
}

bool mapsTo(const Affine& imageFromMesh, const dvec3& point, const dvec2& place) {
  return glm::distance(dvec2(imageFromMesh(point)), place) <= kCoordinateTolerance;
}

/// By separating axes, for a box about the origin (Akenine-Moller, "Fast 3D Triangle-Box Overlap Testing", 2001).
bool touchesBox(const std::array<dvec3, 3>& corners, const dvec3& halfSize) {
  const auto separates = [&](const dvec3& axis) {
    const auto [low, high] =
        std::minmax({glm::dot(axis, corners[0]), glm::dot(axis, corners[1]), glm::dot(axis, corners[2])});
    return std::max(low, -high) > glm::dot(glm::abs(axis), halfSize);
  };
  const dmat3 axes(1);
  for (int axis = 0; axis < 3; ++axis) {
    if (separates(axes[axis])) return false;
    for (std::size_t side = 0; side < 3; ++side) {
      if (separates(glm::cross(axes[axis], corners[(side + 1) % 3] - corners[side]))) return false;
    }
  }
  return !separates(glm::cross(corners[1] - corners[0], corners[2] - corners[0]));
}

/// Whether a projector can go over another: PartDesigner repeats a print for each subfile that it touches.
bool goesOver(const scene::Projector& upper, const scene::Projector& lower, const dvec3& point) {
  constexpr double kSamePlace = 0.02;
  int layers = 1;
  for (const scene::Projector* layer = &lower; layer != nullptr; layer = layer->below.get(), ++layers) {
    const double apart = glm::distance(dvec2(layer->frameFromMesh(point)), dvec2(upper.frameFromMesh(point)));
    if (layer->texture == upper.texture && apart < kSamePlace) return false;
  }
  return layers <= kMostPrintLayers;
}

}  // namespace

void PrintPlacer::spend(std::size_t work) {
  work_ += work;
  if (work_ > kMostPrintWork)
    throw Error(ErrorKind::BadInput, firstOwner_->label + ": its prints are thrown on too many faces");
}

void PrintPlacer::enter(const Node& node, std::uint32_t reference, const Affine& meshFromFile, std::uint32_t face) {
  if (firstOwner_ == nullptr) firstOwner_ = node.file.get();
  std::vector<Use> uses;
  Level level{{}, {}, projections_.size()};
  if (!levels_.empty()) {
    const Level& above = levels_.back();
    spend(above.underWay.size());
    if (!above.mapped.empty()) level.mapped.push_back(above.mapped.back());
    for (const Use& use : above.underWay) {
      if (use.print->path[use.steps] == reference) ++uses.emplace_back(use).steps;
    }
  }
  spend(node.printImages.size());
  for (std::size_t index = 0; index < node.printImages.size(); ++index) {
    if (node.printImages[index]) uses.push_back({&node.file->prints[index], node.printImages[index], meshFromFile});
  }
  for (Use& use : uses) {
    if (use.steps < use.print->path.size()) {
      level.underWay.push_back(std::move(use));
    } else if (use.print->box) {
      addProjection(use, meshFromFile, face);
    } else {
      level.mapped.push_back(std::move(use));
    }
  }
  level.endProjection = projections_.size();
  levels_.push_back(std::move(level));
}

void PrintPlacer::leave(std::uint32_t face) {
  assert(!levels_.empty());
  for (std::size_t index = levels_.back().firstProjection; index < levels_.back().endProjection; ++index)
    projections_[index].endFace = face;
  levels_.pop_back();
}

void PrintPlacer::addProjection(const Use& use, const Affine& meshFromFile, std::uint32_t face) {
  spend(kWorkOfProjection);
  const ldraw::Print::Box& box = use.print->box.value();
  Affine ownerFromBox = inverseOf(use.meshFromOwner) * meshFromFile * box.placement;
  dvec3 halfSize(0);
  for (int axis = 0; axis < 3; ++axis) {
    halfSize[axis] = glm::length(ownerFromBox.linear[axis]) / 2;
    ownerFromBox.linear[axis] = unitOrZero(ownerFromBox.linear[axis]);
  }
  const Affine meshFromBox = use.meshFromOwner * ownerFromBox;
  if (orientation(meshFromBox.linear) == 0) return;
  // u = (x - from.x) / span.x and v = (-z - from.y) / span.y, which runs upward. Depth is kept, to have an inverse.
  const dvec2 span = box.to - box.from;
  const Affine imageFromBox{dmat3(1 / span.x, 0, 0, 0, 0, 1, 0, 1 / span.y, 0),
                            {-box.from.x / span.x, 1 + box.from.y / span.y, 0}};
  projections_.push_back({use.texture, inverseOf(meshFromBox), halfSize, imageFromBox, face, face});
}

void PrintPlacer::addPolygon(const Soup& soup, const ldraw::File& file, const ldraw::Command& command, bool reversed) {
  if (levels_.empty() || levels_.back().mapped.empty()) return;
  const auto face = std::ranges::lower_bound(file.faceCoordinates, command.line, {}, &ldraw::FaceCoordinates::line);
  if (face == file.faceCoordinates.end() || face->line != command.line) return;
  // Of a file's own prints, each holds for the faces after it.
  const std::vector<Use>& uses = levels_.back().mapped;
  const auto use = std::find_if(uses.rbegin(), uses.rend() - 1, [&](const Use& candidate) {
    return !candidate.print->path.empty() || candidate.print->line < command.line;
  });
  MappedPolygon& polygon = mapped_.emplace_back(MappedPolygon{soup.polygons.size() - 1, use->texture, face->corners});
  if (reversed) std::swap(polygon.coordinates[1], polygon.coordinates[soup.polygons.back().size - 1U]);
}

void PrintPlacer::placeMapped(Soup& soup, scene::Mesh& mesh, const SlotMaker& slotWith) const {
  const std::size_t polygons = soup.polygons.size();
  const std::size_t firstProjector = mesh.projectors.size();
  for (const MappedPolygon& mapped : mapped_) {
    const Polygon whole = soup.polygons[mapped.index];
    const auto point = [&](std::size_t corner) { return mesh.origin + dvec3(soup.points[whole.corners[corner]]); };
    const auto place = [&](std::size_t corner) { return imagePosition(mapped.coordinates[corner]); };
    // The faces of a flat stretch come in a row, and share a projector.
    const auto slotOf = [&](std::size_t b, std::size_t c) {
      const auto fits = [&](std::size_t at) {
        return mapsTo(mesh.projectors.back().frameFromMesh, point(at), place(at));
      };
      const bool isFirst = mesh.projectors.size() == firstProjector;
      if (isFirst || mesh.projectors.back().texture != mapped.texture || !fits(0) || !fits(b) || !fits(c)) {
        const auto frame = imageFromTriangle({point(0), point(b), point(c)}, {place(0), place(b), place(c)});
        if (!frame) return whole.slot;
        mesh.projectors.push_back({mapped.texture, scene::Projector::Method::Planar, {}, *frame});
      }
      return slotWith(whole.slot, static_cast<int>(mesh.projectors.size() - 1));
    };
    Polygon& first = soup.polygons[mapped.index];
    first.slot = slotOf(1, 2);
    const std::uint32_t secondSlot = whole.size == 4 ? slotOf(2, 3) : first.slot;
    if (secondSlot == first.slot) continue;
    first.size = 3;
    first.corners[3] = first.corners[0];
    Polygon second = first;
    second.corners = {whole.corners[0], whole.corners[2], whole.corners[3], whole.corners[0]};
    second.slot = secondSlot;
    soup.polygons.push_back(second);
  }
  if (soup.polygons.size() > polygons) std::ranges::stable_sort(soup.polygons, {}, &Polygon::face);
}

/// Those that face the box's -Y and touch the box, and those that face it and are joined to them.
std::vector<std::size_t> PrintPlacer::polygonsUnder(const Projection& projection, const Soup& soup,
                                                    const dvec3& origin) {
  const auto indexOf = [&soup](std::uint32_t face) {
    return static_cast<std::size_t>(std::ranges::lower_bound(soup.polygons, face, {}, &Polygon::face) -
                                    soup.polygons.begin());
  };
  const std::size_t begin = indexOf(projection.firstFace);
  const std::size_t end = indexOf(projection.endFace);
  spend(end - begin);
  const dvec3 towardViewer = -unitOrZero(glm::inverse(projection.boxFromMesh.linear)[1]);
  std::vector<std::size_t> under;
  std::vector<bool> taken(end - begin);
  std::unordered_map<std::uint32_t, std::vector<std::size_t>> facingAt;
  for (std::size_t index = begin; index < end; ++index) {
    const Polygon& polygon = soup.polygons[index];
    const double cosine = glm::dot(dvec3(polygon.normal), towardViewer);
    if (!((polygon.cull == scene::Cull::Never ? std::abs(cosine) : cosine) > kLeastFacingCosine)) continue;
    const auto corner = [&](std::size_t at) {
      return projection.boxFromMesh(origin + dvec3(soup.points[polygon.corners[at]]));
    };
    taken[index - begin] = touchesBox({corner(0), corner(1), corner(2)}, projection.halfSize) ||
                           (polygon.size == 4 && touchesBox({corner(0), corner(2), corner(3)}, projection.halfSize));
    if (taken[index - begin]) {
      under.push_back(index);
    } else if (cosine > 0) {
      for (std::size_t at = 0; at < polygon.size; ++at) facingAt[polygon.corners[at]].push_back(index);
    }
  }
  for (std::size_t next = 0; next < under.size(); ++next) {
    for (const std::uint32_t point : soup.polygons[under[next]].corners) {
      const auto neighbours = facingAt.extract(point);
      if (neighbours.empty()) continue;
      for (const std::size_t index : neighbours.mapped()) {
        if (!taken[index - begin]) under.push_back(index);
        taken[index - begin] = true;
      }
    }
  }
  return under;
}

void PrintPlacer::placeProjected(Soup& soup, scene::Mesh& mesh, const SlotMaker& slotWith) {
  assert(projections_.empty() || std::ranges::is_sorted(soup.polygons, {}, &Polygon::face));
  for (const Projection& projection : projections_) {
    const scene::Projector alone{
        projection.texture, scene::Projector::Method::Planar, {}, projection.imageFromBox * projection.boxFromMesh};
    // By the projector that a face had before.
    std::map<int, int> stacked;
    for (const std::size_t index : polygonsUnder(projection, soup, mesh.origin)) {
      Polygon& polygon = soup.polygons[index];
      const int before = mesh.slots[polygon.slot].projector;
      const scene::Projector* lower = before >= 0 ? &mesh.projectors[static_cast<std::size_t>(before)] : nullptr;
      if (lower != nullptr && !goesOver(alone, *lower, mesh.origin + dvec3(soup.points[polygon.corners[0]]))) continue;
      const auto [projector, isNew] = stacked.try_emplace(before, static_cast<int>(mesh.projectors.size()));
      if (isNew) {
        spend(kWorkOfProjection);
        mesh.projectors.push_back(lower != nullptr ? alone.over(*lower) : alone);
      }
      polygon.slot = slotWith(polygon.slot, projector->second);
    }
  }
}

}  // namespace brickshot::mesh
