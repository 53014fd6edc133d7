#pragma once

#include "raster/tile.hpp"

namespace brickshot::raster {

/// The albedo and alpha of one sample with a patterned look. `position` is in cells from the picture's middle.
glm::vec4 patternOfSample(const Frame& frame, const Surfaces& surfaces, std::size_t lane, vec2 position);

}  // namespace brickshot::raster
