#include "shading/studio_material.hpp"

namespace brickshot::shading {
namespace {

struct Microsurface {
  float metal;
  float roughness;
};

/// Chosen by eye. apps/gltf/materials.cpp exports the same.
constexpr Microsurface microsurfaceOf(Finish finish) {
  switch (finish) {
    case Finish::Chrome:
      return {1, 0.01F};
    case Finish::Metal:
      return {0.8F, 0.1F};
    case Finish::MatteMetal:
      return {0.7F, 0.25F};
    case Finish::Pearl:
      return {0.45F, 0.14F};
    case Finish::Rubber:
      return {0, 0.35F};
    case Finish::Fabric:
      return {0, 0.6F};
    case Finish::Plastic:
    case Finish::Glitter:
    case Finish::Speckle:
      break;
  }
  return {0, 0.035F};
}

constexpr float kRoughestSharp = 0.02F;
constexpr float kRoughestGlossy = 0.2F;
/// A reflection spreads by about twice the roughness, and 1 - cos is half the square of a small angle.
constexpr float kBlurPerSquaredRoughness = 3;
/// The share of its colour that a fully glowing paint gives off.
constexpr float kStudioGlow = 0.35F;

}  // namespace

StudioMaterial::StudioMaterial(const Reflectance& terms) : albedo(terms.albedo), glow(kStudioGlow * terms.glow) {
  const Microsurface surface = microsurfaceOf(terms.paint->material.finish);
  metal = surface.metal;
  roughness = surface.roughness;
  blur = kBlurPerSquaredRoughness * roughness * roughness;
  if (roughness <= kRoughestSharp) mirror = Mirror::Sharp;
  if (roughness > kRoughestGlossy) mirror = Mirror::Rough;
  if (terms.alpha < 1) glass = Glass(albedo, terms.alpha);
}

}  // namespace brickshot::shading
