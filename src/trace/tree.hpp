#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "scene/mesh.hpp"

namespace brickshot::trace {

using scene::Lanes;
using scene::PointLanes;

/// Corners run counter-clockwise when seen from the front.
struct Triangle {
  std::array<vec3, 3> corners;
  std::array<scene::PackedNormal, 3> normals;
  std::uint32_t slot;
  /// Its winding says nothing of which side is out.
  bool twoSided;
};

struct Tree;

/// Another tree, placed within this one.
struct Link {
  mat3 innerFromOuter;
  /// Where the inner origin lies in the outer space.
  vec3 offset;
  const Tree* tree;
  /// The outer slot for each inner one. The slots of the outermost tree are paints.
  const std::uint32_t* slots;
  mat3 outerFromInner;
  /// The most that a length grows on the way in.
  float stretch;
  bool inverted;
};

/// A bounding volume hierarchy with a child in each SIMD lane (Wald et al., "Getting rid of packets", 2008). Its shape
/// depends on its input alone.
struct Tree {
  /// A child is an index with one of these bits, or into `nodes` with neither.
  static constexpr std::uint32_t kLeafBit = 1U << 31U;
  static constexpr std::uint32_t kLinkBit = 1U << 30U;
  /// No node lies deeper.
  static constexpr std::size_t kMostDepth = 32;

  struct alignas(32) Node {
    /// The low and the high corners of the children's boxes. Spare lanes are empty.
    std::array<PointLanes, 2> sides;
    Lanes<std::uint32_t> children;
  };
  /// Spare lanes have no area.
  struct alignas(32) Leaf {
    PointLanes corner, toSecond, toThird;
    Lanes<std::uint32_t> slots;
    std::array<Lanes<scene::PackedNormal>, 3> normals;
    Lanes<bool> twoSided;
  };

  Tree() = default;
  /// The linked trees must be built, and stay where they are.
  Tree(std::span<const Triangle> triangles, std::vector<Link> placed);

  /// The first is the root.
  std::vector<Node> nodes;
  std::vector<Leaf> leaves;
  std::vector<Link> links;
  Box box;
};

}  // namespace brickshot::trace
