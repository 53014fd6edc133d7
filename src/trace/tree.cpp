#include "trace/tree.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace brickshot::trace {
namespace {

using scene::kBlockSize;
using Corner = float __attribute__((vector_size(16)));

/// From this depth on groups are halved, which ends a tree of 2^30 items within ten levels.
constexpr std::size_t kDeepestByArea = Tree::kMostDepth - 11;
constexpr std::size_t kAreaBins = 8;
constexpr float kBeyondAll = 1e18F;

/// A box whose corners fill a vector each.
struct Bounds {
  Corner low{kBeyondAll, kBeyondAll, kBeyondAll, 0};
  Corner high{-kBeyondAll, -kBeyondAll, -kBeyondAll, 0};

  void add(const Bounds& other) {
    low = other.low < low ? other.low : low;
    high = other.high > high ? other.high : high;
  }
  void add(const vec3& point) {
    add(Bounds{Corner{point.x, point.y, point.z, 0}, Corner{point.x, point.y, point.z, 0}});
  }
  [[nodiscard]] Corner twiceCenter() const { return low + high; }
  [[nodiscard]] float area() const {
    const Corner size = high - low;
    return size[0] * size[1] + size[1] * size[2] + size[2] * size[0];
  }
};

struct Entry {
  Bounds bounds;
  /// Into the triangles, or with kLinkBit into the links.
  std::uint32_t index = 0;

  [[nodiscard]] bool isLink() const { return (index & Tree::kLinkBit) != 0; }
  /// Entering a link costs about as much as testing a whole leaf.
  [[nodiscard]] std::size_t lanes() const { return isLink() ? kBlockSize : 1; }
};

struct Group {
  std::span<Entry> entries;
  Bounds bounds;
  std::size_t lanes = 0;

  Group() = default;
  explicit Group(std::span<Entry> own) : entries(own) {
    for (const Entry& entry : own) {
      bounds.add(entry.bounds);
      lanes += entry.lanes();
    }
  }
  [[nodiscard]] bool isFinal() const { return lanes <= kBlockSize; }
};

/// Orders the entries into two groups and returns the size of the first: by the surface area heuristic over a few bins
/// (Wald, "On fast construction of SAH-based bounding volume hierarchies", 2007), or as they come where that fails.
std::size_t splitByArea(std::span<Entry> entries) {
  Bounds centers;
  for (const Entry& entry : entries) centers.add({entry.bounds.twiceCenter(), entry.bounds.twiceCenter()});
  const Corner scale = (kAreaBins - 0.01F) / (centers.high - centers.low + 1e-10F);
  const auto binOf = [&](const Entry& entry, std::size_t axis) {
    return static_cast<unsigned>(static_cast<int>(((entry.bounds.twiceCenter() - centers.low) * scale)[axis]));
  };
  struct Bin {
    Bounds bounds;
    std::size_t lanes = 0;

    void add(const Bin& other) {
      bounds.add(other.bounds);
      lanes += other.lanes;
    }
    [[nodiscard]] float cost() const {
      const std::size_t leaves = (lanes + kBlockSize - 1) / kBlockSize;
      return bounds.area() * static_cast<float>(leaves);
    }
  };
  std::array<std::array<Bin, kAreaBins>, 3> bins{};
  for (const Entry& entry : entries) {
    for (std::size_t axis = 0; axis < 3; ++axis) bins[axis][binOf(entry, axis)].add({entry.bounds, entry.lanes()});
  }

  float leastCost = std::numeric_limits<float>::infinity();
  std::size_t bestAxis = 0;
  std::size_t firstHighBin = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    std::array<Bin, kAreaBins> above = bins[axis];
    for (std::size_t bin = kAreaBins - 1; bin > 1; --bin) above[bin - 1].add(above[bin]);
    Bin below;
    for (std::size_t bin = 1; bin < kAreaBins && above[bin].lanes > 0; ++bin) {
      below.add(bins[axis][bin - 1]);
      const float cost = below.cost() + above[bin].cost();
      if (cost >= leastCost) continue;
      leastCost = cost;
      bestAxis = axis;
      firstHighBin = bin;
    }
  }
  if (firstHighBin == 0) return entries.size() / 2;
  // std::partition leaves the order to the C++ library, and the order decides which of two faces in one plane is hit.
  std::size_t low = 0;
  for (Entry& entry : entries) {
    if (binOf(entry, bestAxis) < firstHighBin) std::swap(entry, entries[low++]);
  }
  return low;
}

std::uint32_t addLeaf(Tree& tree, std::span<const Triangle> triangles, std::span<const Entry> entries) {
  if (entries.front().isLink()) return entries.front().index;
  Tree::Leaf& leaf = tree.leaves.emplace_back();
  for (std::size_t lane = 0; lane < entries.size(); ++lane) {
    const Triangle& triangle = triangles[entries[lane].index];
    leaf.corner.set(lane, triangle.corners[0]);
    leaf.toSecond.set(lane, triangle.corners[1] - triangle.corners[0]);
    leaf.toThird.set(lane, triangle.corners[2] - triangle.corners[0]);
    leaf.slots[lane] = triangle.slot;
    leaf.twoSided[lane] = triangle.twoSided;
    for (std::size_t corner = 0; corner < 3; ++corner) leaf.normals[corner][lane] = triangle.normals[corner];
  }
  return static_cast<std::uint32_t>(tree.leaves.size() - 1) | Tree::kLeafBit;
}

std::uint32_t addNode(Tree& tree, std::span<const Triangle> triangles, const Group& whole, std::size_t depth) {
  assert(depth < Tree::kMostDepth);
  const bool halves = depth >= kDeepestByArea;
  const auto urgency = [halves](const Group& group) {
    if (group.isFinal()) return -1.0F;
    return halves ? static_cast<float>(group.entries.size()) : group.bounds.area();
  };
  std::array<Group, kBlockSize> groups{whole};
  for (std::size_t count = 1; count < groups.size(); ++count) {
    Group& largest = *std::ranges::max_element(groups, {}, urgency);
    if (largest.isFinal()) break;
    const std::size_t first = halves ? largest.entries.size() / 2 : splitByArea(largest.entries);
    groups[count] = Group(largest.entries.subspan(first));
    largest = Group(largest.entries.first(first));
  }
  const auto index = static_cast<std::uint32_t>(tree.nodes.size());
  tree.nodes.emplace_back();
  Tree::Node node{};
  for (std::size_t lane = 0; lane < groups.size(); ++lane) {
    const Group& group = groups[lane];
    node.sides[0].set(lane, {group.bounds.low[0], group.bounds.low[1], group.bounds.low[2]});
    node.sides[1].set(lane, {group.bounds.high[0], group.bounds.high[1], group.bounds.high[2]});
    if (group.entries.empty()) continue;
    node.children[lane] =
        group.isFinal() ? addLeaf(tree, triangles, group.entries) : addNode(tree, triangles, group, depth + 1);
  }
  tree.nodes[index] = node;
  return index;
}

}  // namespace

Tree::Tree(std::span<const Triangle> triangles, std::vector<Link> placed) : links(std::move(placed)) {
  std::vector<Entry> entries;
  entries.reserve(triangles.size() + links.size());
  const auto addEntry = [&entries](std::uint32_t index, std::initializer_list<vec3> points) {
    Entry entry{{}, index};
    for (const vec3& point : points) {
      if (!glm::all(glm::lessThan(glm::abs(point), vec3(kBeyondAll)))) return;
      entry.bounds.add(point);
    }
    entries.push_back(entry);
  };
  for (std::uint32_t index = 0; index < triangles.size(); ++index) {
    const auto& [first, second, third] = triangles[index].corners;
    addEntry(index, {first, second, third});
  }
  for (std::uint32_t index = 0; index < links.size(); ++index) {
    const Link& link = links[index];
    if (link.tree->box.empty()) continue;
    const vec3 center = link.outerFromInner * link.tree->box.center() + link.offset;
    const vec3 half = absolute(link.outerFromInner) * link.tree->box.halfSize();
    addEntry(index | kLinkBit, {center - half, center + half});
  }
  const Group whole(entries);
  if (!entries.empty()) {
    box.add(vec3(whole.bounds.low[0], whole.bounds.low[1], whole.bounds.low[2]));
    box.add(vec3(whole.bounds.high[0], whole.bounds.high[1], whole.bounds.high[2]));
  }
  leaves.reserve(triangles.size() / (kBlockSize - 2) + 1);
  addNode(*this, triangles, whole, 0);
}

}  // namespace brickshot::trace
