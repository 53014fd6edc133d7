#pragma once

#include <functional>

#include "raster/tile.hpp"

namespace brickshot::raster {

/// Draws the frame's tiles in parallel, and hands each that any instance meets to `finish`, on the thread that drew it.
/// How the picture is cut into tiles depends on its size alone. This is sort-middle rendering (Molnar et al., "A
/// sorting classification of parallel rendering", 1994), but that instances are binned, not triangles.
Counts drawTiles(const Frame& frame, const std::function<void(const Tile&)>& finish);

}  // namespace brickshot::raster
