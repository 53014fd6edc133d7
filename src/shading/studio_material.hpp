#pragma once

#include "shading/glass.hpp"
#include "shading/reflectance.hpp"

namespace brickshot::shading {

/// A paint under the studio's light: a scattering body under a glossy coat, a metal, or a mix of the two.
struct StudioMaterial {
  explicit StudioMaterial(const Reflectance& terms);

  /// How a reflection is found. One that is rough has the colour of the ambient light.
  enum class Mirror : std::uint8_t { Sharp, Glossy, Rough };

  vec3 albedo;
  float glow;
  float metal = 0;
  /// The alpha of the GGX distribution (Walter et al., "Microfacet models for refraction through rough surfaces",
  /// 2007).
  float roughness = 0;
  /// That roughness as a Lamp's blur.
  float blur = 0;
  Mirror mirror = Mirror::Glossy;
  Glass glass;
};

}  // namespace brickshot::shading
