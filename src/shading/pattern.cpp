#include "shading/pattern.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace brickshot::shading {
namespace {

/// Four numbers from 0 to 1 that depend on the cell alone. A multiply-xorshift hash: the first factor is 2^64 over the
/// golden ratio (Knuth's multiplicative hashing), and the second any odd number with well mixed bits.
glm::vec4 noiseOf(const dvec3& cell) {
  constexpr std::uint64_t kGoldenFactor = 0x9E3779B97F4A7C15U;
  constexpr std::uint64_t kFinalFactor = 0xD6E8FEB86659FD93U;
  std::uint64_t bits = 0;
  for (int axis = 0; axis < 3; ++axis) {
    bits = (bits ^ static_cast<std::uint64_t>(static_cast<std::int64_t>(cell[axis]))) * kGoldenFactor + 1;
    bits ^= bits >> 29U;
  }
  bits *= kFinalFactor;
  // The top four fields of 12 bits.
  return glm::vec4((bits >> 52U), (bits >> 40U) & 0xFFFU, (bits >> 28U) & 0xFFFU, (bits >> 16U) & 0xFFFU) / 4096.0F;
}

/// A rotation that leaves no axis of the grid of grains near an axis of the part.
constexpr dmat3 kGrainSlant(0.7418, -0.2724, 0.6128, 0.5783, 0.7224, -0.3790, -0.3394, 0.6355, 0.6934);
/// Keeps a cell's number within an integer.
constexpr double kFarthestGrain = 1e15;
/// In cells of the grid. A flake is a cube that fills 0.51 of its cell, and a spot a ball that fills 0.45 on average.
/// So a grain in each cell covers about half of the surface.
constexpr float kFlakeHalfSide = 0.4F;
constexpr float kLeastSpotRadius = 0.38F;
constexpr float kSpotRadiusRange = 0.18F;
constexpr float kMostGrainShare = 0.5F;
/// A grain's brightness varies around its colour.
constexpr float kDimmestGrain = 0.6F;
constexpr float kGrainBrightnessRange = 0.8F;
/// The white light of a flake that catches the lamp fully, and the mean of that over all flakes.
constexpr float kFullFlash = 1.3F;
constexpr float kMeanFlash = 0.3F;
/// Above 1, so that a flake stays opaque in a clear part where it is blended with its mean.
constexpr float kFlakeAlpha = 1.5F;
/// Grains begin to give way to their mean once a sample's step is this share of their size.
constexpr float kBlurOnset = 0.6F;

/// Grains sit in the cells of a slanted grid whose layers and rows are shifted at random, so that no face shows it.
glm::vec4 withGrains(const glm::vec4& base, const Material& material, const Footprint& footprint) {
  dvec3 position =
      glm::clamp(kGrainSlant * footprint.point / double{material.grainSize}, -kFarthestGrain, kFarthestGrain);
  position += dvec3(vec2(noiseOf({0, 0, std::floor(position.z)})), 0);
  position.x += noiseOf({0, std::floor(position.y), std::floor(position.z)}).z;
  const dvec3 cell = glm::floor(position);
  const glm::vec4 noise = noiseOf(cell);
  const bool isGlitter = material.finish == Finish::Glitter;
  const vec3 offset = glm::abs(vec3(position - cell) - 0.5F);
  const bool inside = isGlitter ? largestComponent(offset) < kFlakeHalfSide
                                : glm::length(offset) < kLeastSpotRadius + kSpotRadiusRange * noise.y;
  const float share = std::min(material.grainShare, kMostGrainShare);
  const float here = inside && noise.x < share / kMostGrainShare ? 1 : 0;
  // Each flake catches the light in its own way.
  const vec3 color = linearOf(material.grainColor);
  const float flash = isGlitter ? noise.z * noise.z * noise.z : 0;
  const glm::vec4 grain(color * (kDimmestGrain + kGrainBrightnessRange * noise.w) + flash * kFullFlash,
                        isGlitter ? kFlakeAlpha : 1);
  const glm::vec4 meanGrain(color + (isGlitter ? kMeanFlash : 0), 1);

  // Grains smaller than a sample would be noise, so they give way to their mean.
  const double step = std::max(glm::length(footprint.across), glm::length(footprint.down));
  const float blur = std::clamp(static_cast<float>(step) / material.grainSize - kBlurOnset, 0.0F, 1.0F);
  return base + (grain - base) * (here * (1 - blur)) + (meanGrain - base) * (share * blur);
}

}  // namespace

glm::vec4 patternAt(const Reflectance& terms, const Footprint& footprint) {
  const scene::Paint& paint = *terms.paint;
  glm::vec4 color(terms.albedo, terms.alpha);
  if (terms.lit && paint.material.grainShare > 0) color = withGrains(color, paint.material, footprint);
  if (paint.projector == nullptr) return color;
  const Affine& frame = paint.projector->frameFromMesh;
  const glm::vec4 texel =
      paint.projector->sample(frame(footprint.point), frame.linear * footprint.across, frame.linear * footprint.down);
  const vec3 ink = vec3(texel) * (1 - paint.fade) + linearOf(scene::kFadeColor) * (texel.a * paint.fade);
  const float under = color.a * (1 - texel.a);
  const float alpha = texel.a + under;
  return alpha > 0 ? glm::vec4((ink + vec3(color) * under) / alpha, terms.alpha < 1 ? alpha : 1) : color;
}

glm::vec4 patternOfSample(const Lighting& lighting, const raster::Surfaces& surfaces, std::size_t lane, vec2 position) {
  // A little more than the distance between samples, in cells.
  constexpr double kFootprint = 0.55;
  // A step along a steep surface may pass the horizon, where the magnification is 0.
  constexpr double kLeastMagnification = 1e-9;
  const Reflectance& terms = lighting.reflectanceOf(surfaces.paint[lane]);
  assert(terms.patterned && terms.paint->instance < lighting.meshFromView.size());
  const Affine& meshFromView = lighting.meshFromView[terms.paint->instance];
  const dvec2 slope = surfaces.slopeAt(lane);
  const auto pointAt = [&](double right, double down) {
    const double depth = surfaces.depth[lane] + slope.x * right + slope.y * down;
    return meshFromView(dvec3(position.x + right, position.y + down, -depth) /
                        std::max(1 + lighting.frame.perspective * depth, kLeastMagnification));
  };
  const dvec3 point = pointAt(0, 0);
  return patternAt(terms, {point, pointAt(kFootprint, 0) - point, pointAt(0, kFootprint) - point});
}

}  // namespace brickshot::shading
