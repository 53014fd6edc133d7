#pragma once

#include <functional>

#include "raster/kernels.hpp"

namespace brickshot::raster {

/// Draws the frame's tiles in parallel, and hands each that any instance meets to `finish`, on the thread that drew it.
/// How the picture is cut into tiles depends on its size alone.
RenderStats drawTiles(const Frame& frame, const Kernels& kernels, const std::function<void(const Tile&)>& finish);

}  // namespace brickshot::raster
