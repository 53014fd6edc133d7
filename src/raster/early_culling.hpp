#pragma once

#include "raster/kernels.hpp"

// Tests that save work and never change a pixel.
namespace brickshot::raster {

/// Whether all of a cluster's triangles face away, by so much that snapping cannot turn one round.
bool isTurnedAway(const Frame& frame, const Placement& placement, const scene::Cluster& cluster, const vec3& center,
                  const vec3& halfSize);

/// The planes of a box's front faces, moved forward by as much as its triangles, or its lines, may gain in depth.
DepthBound depthBoundOf(const Frame& frame, const Tile& tile, const Placement& placement, const vec3& center,
                        const vec3& halfSize, float nearest, bool holdsLines);

}  // namespace brickshot::raster
