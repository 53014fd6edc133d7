#include "raster/look.hpp"

#include <algorithm>
#include <cmath>

#include "image/srgb.hpp"

namespace brickshot::raster {
namespace {

vec3 linearOf(Rgba color) {
  return {kLinearFromSrgb[color.r], kLinearFromSrgb[color.g], kLinearFromSrgb[color.b]};
}

void applyFinish(Finish finish, Look& look) {
  const auto set = [&look](float diffuse, float mirror, float polish, float gloss, float sharpness) {
    look.diffuse = diffuse;
    look.mirror = mirror;
    look.polish = polish;
    look.gloss = gloss;
    look.glossSharpness = sharpness;
  };
  switch (finish) {
    case Finish::Chrome:
      return set(0.06F, 1.15F, 1, 0.9F, 80);
    case Finish::Metal:
      return set(0.35F, 0.95F, 0.3F, 0.45F, 20);
    case Finish::MatteMetal:
      return set(0.55F, 0.6F, 0.1F, 0.18F, 5);
    case Finish::Pearl:
      return set(0.68F, 0.48F, 0.14F, 0.2F, 10);
    case Finish::Rubber:
      return set(0.95F, 0, 0, 0.012F, 2);
    case Finish::Fabric:
      return set(1, 0, 0, 0, 1);
    case Finish::Plastic:
    case Finish::Glitter:
    case Finish::Speckle:
      return set(1, 0, 0, 0.22F, 40);
  }
}

/// Four numbers from 0 to 1 that depend on the cell alone.
glm::vec4 noiseOf(const dvec3& cell) {
  std::uint64_t bits = 0;
  for (int axis = 0; axis < 3; ++axis) {
    bits = (bits ^ static_cast<std::uint64_t>(static_cast<std::int64_t>(cell[axis]))) * 0x9E3779B97F4A7C15U + 1;
    bits ^= bits >> 29U;
  }
  bits *= 0xD6E8FEB86659FD93U;
  return glm::vec4((bits >> 52U), (bits >> 40U) & 0xFFFU, (bits >> 28U) & 0xFFFU, (bits >> 16U) & 0xFFFU) / 4096.0F;
}

/// Grains sit in the cells of a slanted grid whose layers and rows are shifted at random, so that no face shows it.
glm::vec4 withGrains(const glm::vec4& base, const Material& material, const Footprint& footprint) {
  const dmat3 slant(0.7418, -0.2724, 0.6128, 0.5783, 0.7224, -0.3790, -0.3394, 0.6355, 0.6934);
  dvec3 position = glm::clamp(slant * footprint.point / double{material.grainSize}, -1e15, 1e15);
  position += dvec3(vec2(noiseOf({0, 0, std::floor(position.z)})), 0);
  position.x += noiseOf({0, std::floor(position.y), std::floor(position.z)}).z;
  const dvec3 cell = glm::floor(position);
  const glm::vec4 noise = noiseOf(cell);
  const bool isGlitter = material.finish == Finish::Glitter;
  // A speckle's spot fills 0.45 of its cell, and a glitter's flake 0.51.
  const vec3 offset = glm::abs(vec3(position - cell) - 0.5F);
  const bool inside = isGlitter ? largestComponent(offset) < 0.4F : glm::length(offset) < 0.38F + 0.18F * noise.y;
  const float share = std::min(material.grainShare, 0.5F);
  const float here = inside && noise.x < 2 * share ? 1 : 0;
  // Each flake catches the light in its own way.
  const vec3 color = linearOf(material.grainColor);
  const float flash = isGlitter ? noise.z * noise.z * noise.z : 0;
  const glm::vec4 grain(color * (0.6F + 0.8F * noise.w) + flash * 1.3F, isGlitter ? 1.5F : 1);
  const glm::vec4 meanGrain(color + (isGlitter ? 0.3F : 0), 1);

  // Grains smaller than a sample would be noise, so they give way to their mean.
  const double step = std::max(glm::length(footprint.across), glm::length(footprint.down));
  const float blur = std::clamp(static_cast<float>(step) / material.grainSize - 0.6F, 0.0F, 1.0F);
  return base + (grain - base) * (here * (1 - blur)) + (meanGrain - base) * (share * blur);
}

}  // namespace

Look lookOf(const scene::Paint& paint, bool lit) {
  const Material& material = paint.material;
  Look look{linearOf(material.color), static_cast<float>(material.color.a) / 255, lit};
  look.paint = &paint;
  look.patterned = paint.projector != nullptr || (lit && material.grainShare > 0);
  applyFinish(material.finish, look);
  const float darkness = 1 - std::min(1.0F, 2.5F * largestComponent(look.albedo));
  look.sheen = (material.finish == Finish::Rubber ? 0.018F : 0.03F) * darkness * darkness;
  if (material.luminance > 0) {
    look.glow = std::min(1.0F, 0.25F + static_cast<float>(material.luminance) / 40);
    look.diffuse *= 1 - 0.8F * look.glow;
  }
  return look;
}

glm::vec4 patternAt(const Look& look, const Footprint& footprint) {
  const scene::Paint& paint = *look.paint;
  glm::vec4 color(look.albedo, look.alpha);
  if (look.lit && paint.material.grainShare > 0) color = withGrains(color, paint.material, footprint);
  if (paint.projector == nullptr) return color;
  const Affine& frame = paint.projector->frameFromMesh;
  const glm::vec4 texel =
      paint.projector->sample(frame(footprint.point), frame.linear * footprint.across, frame.linear * footprint.down);
  const vec3 ink = vec3(texel) * (1 - paint.fade) + linearOf(scene::kFadeColor) * (texel.a * paint.fade);
  const float under = color.a * (1 - texel.a);
  const float alpha = texel.a + under;
  return alpha > 0 ? glm::vec4((ink + vec3(color) * under) / alpha, look.alpha < 1 ? alpha : 1) : color;
}

}  // namespace brickshot::raster
