#include "trace/tracer.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

namespace brickshot::trace {
namespace {

constexpr std::uint32_t kLeafBit = 1U << 31U;
constexpr std::size_t kLeafSize = 4;
constexpr float kHuge = 1e30F;
/// Centres that spread less cannot be binned, as the scale would overflow.
constexpr float kLeastSpread = 1e-20F;
/// Stands in for a smaller part of a direction, to keep its reciprocal finite.
constexpr float kLeastSlope = 1e-12F;
/// A ray leaves each box this much later, so that rounding loses none that it grazes.
constexpr float kExitMargin = 1.00001F;
/// Below this depth the tree is split evenly, which ends it within 16 more levels. Each level leaves three to visit.
constexpr int kDeepestUneven = 24;
constexpr std::size_t kStackSize = 3 * (kDeepestUneven + 16) + 4;

template <class Points>
Points crossOf(const Points& a, const Points& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

template <class Points>
auto dotOf(const Points& a, const Points& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class Points>
void setLane(Points& points, std::size_t lane, const vec3& point) {
  points.x[lane] = point.x;
  points.y[lane] = point.y;
  points.z[lane] = point.z;
}

template <class Ints>
unsigned lanesOf(const Ints& mask) {
  const Ints bits = mask & Ints{1, 2, 4, 8};
  const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(bits);
  const std::uint64_t pairs = halves[0] | halves[1];
  return static_cast<unsigned>(pairs | pairs >> 32U);
}

}  // namespace

/// A box whose corners fill a vector each.
template <class Floats>
struct Extent {
  Floats low{kHuge, kHuge, kHuge, 0};
  Floats high{-kHuge, -kHuge, -kHuge, 0};

  void add(const Extent& other) {
    low = other.low < low ? other.low : low;
    high = other.high > high ? other.high : high;
  }
  [[nodiscard]] float area() const {
    const Floats size = high - low;
    return size[0] * size[1] + size[1] * size[2] + size[2] * size[0];
  }
};

struct Tracer::Item {
  Extent<Floats> box;
  std::uint32_t face = 0;

  [[nodiscard]] Floats twiceCenter() const { return box.low + box.high; }
};

Tracer::Tracer(std::span<const Face> faces) {
  assert(faces.size() < kLeafBit);
  std::vector<Item> items;
  items.reserve(faces.size());
  for (std::uint32_t face = 0; face < faces.size(); ++face) {
    Item& item = items.emplace_back(Item{{}, face});
    for (const vec3& corner : faces[face].corners) {
      const Floats point{corner.x, corner.y, corner.z, 0};
      item.box.add({point, point});
      bounds_.add(corner);
    }
  }
  leaves_.reserve(items.size() / 2);
  nodes_.reserve(items.size() / 4);
  addNode(faces, items, 0);
}

/// Orders the items into two groups, and returns the size of the first. It uses the surface area heuristic over a few
/// bins: Wald, "On fast Construction of SAH-based Bounding Volume Hierarchies", 2007.
std::size_t Tracer::divide(std::span<Item> items, bool evenly) {
  constexpr std::size_t kBins = 8;
  Extent<Floats> centers;
  for (const Item& item : items) centers.add({item.twiceCenter(), item.twiceCenter()});
  const Floats size = centers.high - centers.low;
  const int axis = size[0] >= std::max(size[1], size[2]) ? 0 : size[1] >= size[2] ? 1 : 2;
  if (evenly || items.size() <= 4 * kLeafSize || !(size[axis] > kLeastSpread)) {
    const std::size_t first = (items.size() / 2 + kLeafSize - 1) / kLeafSize * kLeafSize;
    std::ranges::nth_element(items, items.begin() + static_cast<std::ptrdiff_t>(first), {},
                             [axis](const Item& item) { return item.twiceCenter()[axis]; });
    return first;
  }
  // Just short of kBins, so that the highest centre falls in the last bin.
  const float scale = (kBins - 0.01F) / size[axis];
  const auto binOf = [&](const Item& item) {
    return static_cast<unsigned>(static_cast<int>((item.twiceCenter()[axis] - centers.low[axis]) * scale));
  };
  std::array<Extent<Floats>, kBins> boxes{};
  std::array<float, kBins> counts{};
  for (const Item& item : items) {
    boxes[binOf(item)].add(item.box);
    ++counts[binOf(item)];
  }
  // By the number of bins in the first group, less one. Neither the first bin nor the last is empty.
  std::array<float, kBins - 1> costs{};
  for (const bool rising : {true, false}) {
    Extent<Floats> box;
    float count = 0;
    for (std::size_t step = 0; step < costs.size(); ++step) {
      const std::size_t bin = rising ? step : kBins - 1 - step;
      box.add(boxes[bin]);
      count += counts[bin];
      costs[rising ? bin : bin - 1] += box.area() * count;
    }
  }
  const auto last = static_cast<unsigned>(std::ranges::min_element(costs) - costs.begin());
  const auto goesFirst = [&](const Item& item) { return binOf(item) <= last; };
  return static_cast<std::size_t>(std::partition(items.begin(), items.end(), goesFirst) - items.begin());
}

std::uint32_t Tracer::addNode(std::span<const Face> faces, std::span<Item> items, int depth) {
  std::array<std::span<Item>, 4> groups{items};
  for (std::size_t count = 1; count < groups.size(); ++count) {
    std::span<Item>& largest = *std::ranges::max_element(groups, {}, [](const auto& group) { return group.size(); });
    if (largest.size() <= kLeafSize) break;
    const std::size_t first = divide(largest, depth >= kDeepestUneven);
    assert(first > 0 && first < largest.size());
    groups[count] = largest.subspan(first);
    largest = largest.first(first);
  }
  const auto index = static_cast<std::uint32_t>(nodes_.size());
  nodes_.emplace_back();
  Node node{};
  for (std::size_t lane = 0; lane < groups.size(); ++lane) {
    Extent<Floats> box;
    for (const Item& item : groups[lane]) box.add(item.box);
    setLane(node.sides[0], lane, {box.low[0], box.low[1], box.low[2]});
    setLane(node.sides[1], lane, {box.high[0], box.high[1], box.high[2]});
    if (groups[lane].empty()) continue;
    node.children[lane] =
        groups[lane].size() <= kLeafSize ? addLeaf(faces, groups[lane]) : addNode(faces, groups[lane], depth + 1);
  }
  nodes_[index] = node;
  return index;
}

std::uint32_t Tracer::addLeaf(std::span<const Face> faces, std::span<const Item> items) {
  assert(items.size() <= kLeafSize);
  Leaf& leaf = leaves_.emplace_back();
  for (std::size_t lane = 0; lane < items.size(); ++lane) {
    const Face& face = faces[items[lane].face];
    const auto& [first, second, third] = face.corners;
    setLane(leaf.corner, lane, first);
    setLane(leaf.toSecond, lane, second - first);
    setLane(leaf.toThird, lane, third - first);
    leaf.polygons[lane] = face.polygon;
    leaf.twoSided[lane] = face.twoSided ? -1 : 0;
  }
  return static_cast<std::uint32_t>(leaves_.size() - 1) | kLeafBit;
}

/// Möller and Trumbore, "Fast, Minimum Storage Ray-Triangle Intersection", 1997.
/// The triangles are a little enlarged, so that no ray slips between two.
inline void Tracer::meet(const Leaf& leaf, const Ray& ray, Hit& hit) {
  constexpr float kSlack = 1e-4F;
  const Points direction{Floats{} + ray.direction.x, Floats{} + ray.direction.y, Floats{} + ray.direction.z};
  const Points offset{ray.origin.x - leaf.corner.x, ray.origin.y - leaf.corner.y, ray.origin.z - leaf.corner.z};
  const Points p = crossOf(direction, leaf.toThird);
  const Points q = crossOf(offset, leaf.toSecond);
  const Floats facing = dotOf(leaf.toSecond, p);
  const Floats inverse = 1.0F / facing;
  const Floats u = dotOf(offset, p) * inverse;
  const Floats v = dotOf(direction, q) * inverse;
  const Floats distance = dotOf(leaf.toThird, q) * inverse;
  const Ints fromBehind = facing < 0.0F;
  const Ints met = (u >= -kSlack) & (v >= -kSlack) & (u + v <= 1 + kSlack) & (distance > 0.0F) &
                   (distance < hit.distance) & ((distance > ray.grace) | fromBehind | leaf.twoSided);
  for (unsigned lanes = lanesOf(met); lanes != 0; lanes &= lanes - 1) {
    const auto lane = static_cast<std::size_t>(std::countr_zero(lanes));
    if (distance[lane] < hit.distance)
      hit = {leaf.polygons[lane], distance[lane], fromBehind[lane] != 0 && leaf.twoSided[lane] == 0};
  }
}

template <bool kAnyHit>
Tracer::Hit Tracer::trace(const Ray& ray) const {
  const auto reciprocal = [](float value) { return 1 / (std::abs(value) < kLeastSlope ? kLeastSlope : value); };
  const vec3 inverse(reciprocal(ray.direction.x), reciprocal(ray.direction.y), reciprocal(ray.direction.z));
  const glm::uvec3 entry(glm::lessThan(inverse, vec3(0)));
  const auto larger = [](Floats a, Floats b) { return a > b ? a : b; };
  const auto smaller = [](Floats a, Floats b) { return a < b ? a : b; };
  struct Pending {
    std::uint32_t child;
    float distance;
  };
  std::array<Pending, kStackSize> stack;  // Written before it is read.
  stack[0] = {0, 0};
  Hit hit{.distance = kHuge};
  for (std::size_t size = 1; size > 0;) {
    const Pending next = stack[--size];
    if (next.distance > hit.distance) continue;
    if ((next.child & kLeafBit) != 0) {
      meet(leaves_[next.child & ~kLeafBit], ray, hit);
      if (kAnyHit && !hit.escaped()) break;
      continue;
    }
    const Node& node = nodes_[next.child];
    const Floats enter = larger(
        larger((node.sides[entry.x].x - ray.origin.x) * inverse.x, (node.sides[entry.y].y - ray.origin.y) * inverse.y),
        larger((node.sides[entry.z].z - ray.origin.z) * inverse.z, Floats{}));
    const Floats leave =
        smaller(smaller((node.sides[1 - entry.x].x - ray.origin.x) * inverse.x,
                        (node.sides[1 - entry.y].y - ray.origin.y) * inverse.y),
                smaller((node.sides[1 - entry.z].z - ray.origin.z) * inverse.z, Floats{} + hit.distance));
    const std::size_t first = size;
    for (unsigned lanes = lanesOf(enter <= leave * kExitMargin); lanes != 0; lanes &= lanes - 1) {
      const auto lane = static_cast<std::size_t>(std::countr_zero(lanes));
      assert(size < stack.size());
      // The nearest ends up on top.
      std::size_t at = size++;
      for (; at > first && stack[at - 1].distance < enter[lane]; --at) stack[at] = stack[at - 1];
      stack[at] = {node.children[lane], enter[lane]};
    }
  }
  return hit;
}

template Tracer::Hit Tracer::trace<false>(const Ray& ray) const;
template Tracer::Hit Tracer::trace<true>(const Ray& ray) const;

}  // namespace brickshot::trace
