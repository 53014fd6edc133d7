#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "support/math.hpp"

namespace brickshot::trace {

/// Casts single rays at a list of triangles, and tells which side of which one they meet. Thread-safe.
/// It is a bounding volume hierarchy (BVH) with four children to a node, one to a vector lane: Dammertz, Hanika and
/// Keller, "Shallow Bounding Volume Hierarchies for Fast SIMD Ray Tracing of Incoherent Rays", 2008.
class Tracer {
 public:
  struct Face {
    /// Counter-clockwise from the front.
    std::array<vec3, 3> corners;
    /// The caller's number for it. The halves of a quad may share one.
    std::uint32_t polygon = 0;
    bool twoSided = false;
  };

  struct Ray {
    vec3 origin;
    vec3 direction;
    /// Up to this distance the ray passes through faces that it meets from the front, unless they are two-sided.
    float grace = 0;
  };

  struct Hit {
    static constexpr std::uint32_t kNothing = ~0U;
    /// That of the face.
    std::uint32_t polygon = kNothing;
    float distance = 0;
    /// The ray met the back of a face that has one.
    bool onBack = false;

    [[nodiscard]] bool escaped() const { return polygon == kNothing; }
  };

  explicit Tracer(std::span<const Face> faces);

  [[nodiscard]] Hit firstHit(const Ray& ray) const { return trace<false>(ray); }
  [[nodiscard]] bool escapes(const Ray& ray) const { return trace<true>(ray).escaped(); }
  [[nodiscard]] const Box& bounds() const { return bounds_; }

 private:
  using Floats = float __attribute__((vector_size(16)));
  using Ints = std::int32_t __attribute__((vector_size(16)));
  struct Points {
    Floats x, y, z;
  };
  /// Four triangles. Spare lanes have no area.
  struct Leaf {
    Points corner, toSecond, toThird;
    Ints twoSided;
    std::array<std::uint32_t, 4> polygons;
  };
  struct Node {
    /// The low and the high corners of the children's boxes. Spare lanes are empty.
    std::array<Points, 2> sides;
    /// Into `nodes_`, or with kLeafBit into `leaves_`.
    std::array<std::uint32_t, 4> children;
  };
  struct Item;

  static std::size_t divide(std::span<Item> items, bool evenly);
  std::uint32_t addNode(std::span<const Face> faces, std::span<Item> items, int depth);
  std::uint32_t addLeaf(std::span<const Face> faces, std::span<const Item> items);
  static void meet(const Leaf& leaf, const Ray& ray, Hit& hit);
  template <bool kAnyHit>
  [[nodiscard]] Hit trace(const Ray& ray) const;

  /// The first is the root.
  std::vector<Node> nodes_;
  std::vector<Leaf> leaves_;
  Box bounds_;
};

}  // namespace brickshot::trace
