#pragma once

#include "raster/frame.hpp"

namespace brickshot::raster {

/// Whether all triangles of the mesh's cluster with this number face away, by so much that snapping cannot turn one.
bool isTurnedAway(const Frame& frame, const Placement& placement, std::size_t number);

}  // namespace brickshot::raster
