#pragma once

#include <optional>

#include "raster/frame.hpp"

namespace brickshot::raster {

/// Finds back faces in their mesh's own space, before they are transformed. A triangle with the sides a and b from its
/// corner p faces away, by so much that snapping cannot turn it, if
///   dot(cross(a, b), sight + p * bending) > margin * (|a| + |b|).
struct FacingTest {
  vec3 sight;
  float bending;
  float margin;
};

/// For the triangles of the mesh's cluster with this number. Nothing if they may have to be clipped.
std::optional<FacingTest> facingTestFor(const Frame& frame, const Placement& placement, std::size_t number);

}  // namespace brickshot::raster
