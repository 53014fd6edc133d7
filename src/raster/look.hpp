#pragma once

#include <glm/vec4.hpp>

#include "scene/scene.hpp"

namespace brickshot::raster {

/// A paint as the terms of the lighting model, in linear light.
struct Look {
  vec3 albedo{0};
  float alpha = 1;
  /// Unset for a paint that shows its own colour exactly.
  bool lit = false;
  /// The albedo varies over the surface, by a texture or by grains.
  bool patterned = false;
  /// The albedo's share that is scattered, that glows, and that mirrors the surroundings.
  float diffuse = 1;
  float glow = 0;
  float mirror = 0;
  /// 1 gives crisp reflections; towards 0 they blur.
  float polish = 1;
  /// The highlight: its strength, and how fast it falls off.
  float gloss = 0;
  float glossSharpness = 1;
  /// Colourless light that shows the shape of dark parts.
  float sheen = 0;
  const scene::Paint* paint = nullptr;
};

Look lookOf(const scene::Paint& paint, bool lit);

/// A point on a surface, in its mesh's space, with the steps to its neighbours in the picture.
struct Footprint {
  dvec3 point;
  dvec3 across;
  dvec3 down;
};

/// The albedo and alpha of a patterned look at one place.
glm::vec4 patternAt(const Look& look, const Footprint& footprint);

}  // namespace brickshot::raster
