#pragma once

#include <optional>

#include "raster/tile.hpp"

// Sorting a fragment into its sample's layers takes a step for each layer that it passes. Where clear faces lie deep
// and are large, it is far cheaper to sort the triangles first.
namespace brickshot::raster {

/// Whether the triangles of the mesh's cluster with this number are large enough on screen to be sorted one by one.
bool hasLargeTriangles(const Frame& frame, const Placement& placement, std::size_t number);

/// The depth of a block's triangle in about the middle of what it covers of the tile. Nothing if it misses the tile.
std::optional<float> depthWithin(const Frame& frame, const Tile& tile, const Placement& placement,
                                 const scene::TriangleBlock& block, std::size_t lane);

}  // namespace brickshot::raster
