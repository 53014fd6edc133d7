#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "mesh/soup.hpp"

namespace brickshot::trace {

struct Ray {
  vec3 origin;
  vec3 direction;
  /// Up to this distance the ray passes through faces that it meets from the front, unless they are two-sided.
  float grace = 0;
};

struct Hit {
  static constexpr std::uint32_t kNothing = ~0U;
  /// Into the soup's polygons.
  std::uint32_t polygon = kNothing;
  float distance = 0;
  /// The ray met the back of a face that has one.
  bool onBack = false;

  [[nodiscard]] bool escaped() const { return polygon == kNothing; }
};

/// Casts rays at polygons, through a tree of boxes with four children to a node. Thread-safe.
class Tracer {
 public:
  explicit Tracer(const mesh::Soup& soup);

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
  struct Fork {
    /// The low and the high corners of the children's boxes. Spare lanes are empty.
    std::array<Points, 2> sides;
    /// Into `forks_`, or with kLeafBit into `leaves_`.
    std::array<std::uint32_t, 4> children;
  };
  struct Item;

  static std::size_t divide(std::span<Item> items, bool evenly);
  std::uint32_t addFork(const mesh::Soup& soup, std::span<Item> items, int depth);
  std::uint32_t addLeaf(const mesh::Soup& soup, std::span<const Item> items);
  static void meet(const Leaf& leaf, const Ray& ray, Hit& hit);
  template <bool kAnyHit>
  [[nodiscard]] Hit trace(const Ray& ray) const;

  std::vector<Fork> forks_;
  std::vector<Leaf> leaves_;
  Box bounds_;
};

}  // namespace brickshot::trace
