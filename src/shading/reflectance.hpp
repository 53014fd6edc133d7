#pragma once

#include "raster/pass.hpp"
#include "scene/scene.hpp"

namespace brickshot::shading {

/// A paint as the terms of the classic lighting model, in linear light.
struct Reflectance {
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
  /// Its colour depends on the normal alone, unless light is cast by rays.
  bool isPlain = false;
  const scene::Paint* paint = nullptr;
};

vec3 linearOf(Rgba color);

Reflectance reflectanceOf(const scene::Paint& paint, bool lit);

/// What the rasterizer is to do with faces that are shaded so.
raster::FaceRule faceRuleOf(const Reflectance& terms);

}  // namespace brickshot::shading
