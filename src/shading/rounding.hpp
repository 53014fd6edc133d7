#pragma once

#include <array>
#include <span>

#include "shading/rays.hpp"
#include "shading/surface_point.hpp"

namespace brickshot::shading {

/// A surface near one of its edges.
struct Rounded {
  vec3 normal;
  /// From 0 where the rounding begins, to 1 on the edge.
  float nearness = 0;
  /// The same, if another part lies against the edge.
  float seam = 0;
};

/// The edges around a small patch of a face. LDraw's edges are sharp, and a moulded part's are not: so near a convex
/// edge the normal leans towards that of the face beyond it. The geometry stays as it is.
class NearEdges {
 public:
  /// For the points within `spread` of `middle`, and edges rounded over `radius`.
  NearEdges(const Rays& rays, const SurfacePoint& middle, float spread, float radius);

  [[nodiscard]] bool empty() const { return beyond_ == 0; }
  [[nodiscard]] Rounded at(const SurfacePoint& point) const;

 private:
  static constexpr std::size_t kMostFaces = 24;

  float radius_;
  /// First those that lie beyond a convex edge, then those that lie against one of them.
  std::array<NearFace, kMostFaces> faces_;
  std::size_t beyond_ = 0;
  std::size_t count_ = 0;
};

}  // namespace brickshot::shading
