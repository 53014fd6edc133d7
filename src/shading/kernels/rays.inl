// One ray at a time through a trace::Tree, against eight boxes or triangles at once.

HWY_BEFORE_NAMESPACE();
namespace brickshot::shading::HWY_NAMESPACE {
namespace {

using namespace raster::HWY_NAMESPACE;
namespace hn = hwy::HWY_NAMESPACE;
using raster::kLanes;
using raster::Lanes;
using trace::Tree;

/// Each level of a tree leaves all but one of a node's children to visit.
constexpr std::size_t kMostPending = (kLanes - 1) * Tree::kMostDepth + 1;
/// A search gives up after this many leaves and links, so that a heap of faces in one place cannot stall a picture.
constexpr int kMostVisits = 1024;
/// The scene, its meshes, and their studs.
constexpr int kInnermostLevel = 2;

HWY_INLINE Vectors crossOf(const Vectors& a, const Vectors& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// What stays the same while a ray goes from tree to tree.
struct Cast {
  const std::uint8_t* opaque;
  RayHits& hits;
  /// Of the links that it is within, outermost first.
  std::array<const trace::Link*, kInnermostLevel> links;
  int visits;
};

/// Möller and Trumbore, "Fast, minimum storage ray-triangle intersection", 1997. True if the search is over.
template <bool kAny, int kLevel>
HWY_INLINE bool meetLeaf(const Tree::Leaf& leaf, const Vectors& origin, const Vectors& direction, Cast& cast) {
  RayHits& hits = cast.hits;
  Lanes<float> distances;
  unsigned lanes = 0;
  for (int at = 0; at < kLanes; at += kStep) {
    const Vectors toSecond = load(leaf.toSecond, at);
    const Vectors toThird = load(leaf.toThird, at);
    const Vectors offset = minus(origin, load(leaf.corner, at));
    const Vectors p = crossOf(direction, toThird);
    const Vectors q = crossOf(offset, toSecond);
    // Without area this is infinite, and a comparison below fails.
    const Floats inverse = all(1.0F) / dot(toSecond, p);
    const Floats u = dot(offset, p) * inverse;
    const Floats v = dot(direction, q) * inverse;
    const Floats distance = dot(toThird, q) * inverse;
    const Mask inside = hn::And(hn::And(hn::Ge(u, all(0.0F)), hn::Ge(v, all(0.0F))), hn::Le(u + v, all(1.0F)));
    lanes |= bitsOf(hn::And(inside, hn::And(distance > all(0.0F), distance < all(hits.distance)))) << at;
    store(distance, distances, at);
  }
  while (lanes != 0) {
    const std::size_t lane = takeLane(lanes);
    if (distances[lane] >= hits.distance) continue;
    std::uint32_t paint = leaf.slots[lane];
    for (std::size_t level = kLevel; level-- > 0;) paint = cast.links[level]->slots[paint];
    if (cast.opaque[paint] == 0 && hits.clearCount < hits.clear.size()) {
      hits.clear[hits.clearCount++] = {distances[lane], paint};
      continue;
    }
    hits.distance = distances[lane];
    hits.paint = paint;
    if (kAny) return true;
    hits.normal = glm::cross(leaf.toSecond.at(lane), leaf.toThird.at(lane));
    for (std::size_t level = kLevel; level-- > 0;) hits.normal = hits.normal * cast.links[level]->innerFromOuter;
  }
  return false;
}

template <bool kAny, int kLevel>
HWY_INLINE bool walkTree(const Tree& tree, const vec3& start, const vec3& heading, Cast& cast) {
  // Keeps every product below finite, since instruction sets differ in the least and most of what is not a number.
  constexpr float kLeastHeading = 1e-12F;
  const Vectors origin = all(start);
  const Vectors direction = all(heading);
  const auto reciprocal = [=](float value) {
    return 1 / std::copysign(std::max(std::abs(value), kLeastHeading), value);
  };
  const Vectors inverse = all(vec3(reciprocal(heading.x), reciprocal(heading.y), reciprocal(heading.z)));
  const std::size_t nearX = std::signbit(heading.x) ? 1 : 0;
  const std::size_t nearY = std::signbit(heading.y) ? 1 : 0;
  const std::size_t nearZ = std::signbit(heading.z) ? 1 : 0;
  struct Pending {
    std::uint32_t child;
    float distance;
  };
  std::array<Pending, kMostPending> pending;  // Written before it is read.
  std::size_t count = 0;
  for (std::uint32_t child = 0;;) {
    if (child < Tree::kLinkBit) {
      const Tree::Node& node = tree.nodes[child];
      Lanes<float> entries;
      unsigned lanes = 0;
      for (int at = 0; at < kLanes; at += kStep) {
        const Floats enter = hn::Max(hn::Max((load(node.sides[nearX].x, at) - origin.x) * inverse.x,
                                             (load(node.sides[nearY].y, at) - origin.y) * inverse.y),
                                     hn::Max((load(node.sides[nearZ].z, at) - origin.z) * inverse.z, all(0.0F)));
        const Floats leave =
            hn::Min(hn::Min((load(node.sides[1 - nearX].x, at) - origin.x) * inverse.x,
                            (load(node.sides[1 - nearY].y, at) - origin.y) * inverse.y),
                    hn::Min((load(node.sides[1 - nearZ].z, at) - origin.z) * inverse.z, all(cast.hits.distance)));
        lanes |= bitsOf(hn::Le(enter, leave)) << at;
        store(enter, entries, at);
      }
      if (lanes != 0) {
        // The nearest is visited next, and the others wait.
        std::size_t lane = takeLane(lanes);
        while (lanes != 0) {
          std::size_t other = takeLane(lanes);
          if (!kAny && entries[other] < entries[lane]) std::swap(lane, other);
          pending[count++] = {node.children[other], entries[other]};
        }
        child = node.children[lane];
        continue;
      }
    } else if (++cast.visits > kMostVisits) {
      return true;
    } else if (child >= Tree::kLeafBit) {
      if constexpr (kLevel > 0) {
        if (meetLeaf<kAny, kLevel>(tree.leaves[child - Tree::kLeafBit], origin, direction, cast)) return true;
      }
    } else if constexpr (kLevel < kInnermostLevel) {
      const trace::Link& link = tree.links[child - Tree::kLinkBit];
      cast.links[kLevel] = &link;
      if (walkTree<kAny, kLevel + 1>(*link.tree, link.innerFromOuter * (start - link.offset),
                                     link.innerFromOuter * heading, cast))
        return true;
    }
    while (!kAny && count > 0 && pending[count - 1].distance >= cast.hits.distance) --count;
    if (count == 0) return false;
    child = pending[--count].child;
  }
}

template <bool kAny>
void castRay(const Tree& tree, const std::uint8_t* opaque, const vec3& origin, const vec3& direction, RayHits& hits) {
  Cast cast{opaque, hits, {}, 0};
  walkTree<kAny, 0>(tree, origin, direction, cast);
}

}  // namespace
}  // namespace brickshot::shading::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
