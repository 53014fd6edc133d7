#pragma once

#include <glm/vec4.hpp>

#include "raster/tile.hpp"
#include "shading/lighting.hpp"

// Textures, and the grains of glitter and speckle: colours that vary over a surface.
namespace brickshot::shading {

/// A point on a surface, in its mesh's space, with the steps to its neighbours in the picture.
struct Footprint {
  dvec3 point;
  dvec3 across;
  dvec3 down;
};

/// The albedo and alpha of a patterned paint at one place.
glm::vec4 patternAt(const Reflectance& terms, const Footprint& footprint);

/// The same for one sample. `position` is in cells from the picture's middle.
glm::vec4 patternOfSample(const Lighting& lighting, const raster::Surfaces& surfaces, std::size_t lane, vec2 position);

}  // namespace brickshot::shading
