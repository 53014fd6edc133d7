#include "shading/shadow.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "image/srgb.hpp"
#include "raster/depth_map.hpp"
#include "scene/extent.hpp"
#include "support/parallel.hpp"

namespace brickshot::shading {
namespace {

constexpr int kShadowSide = 384;
constexpr std::size_t kShadowTexels = std::size_t{kShadowSide} * kShadowSide;
/// The map is this many times half the model's width: 2, and room on both sides for the widest blur.
constexpr double kHalfSizesAcrossShadow = 3.15;
/// A tall, thin model gets the map of one that is this share of its height wide.
constexpr double kShadowPerHeight = 0.6;
/// Less than this is cut off, so that the shadow ends within its outline.
constexpr float kFaintest = 0.02F;

/// What lies below `height`, as a share of the map's side, casts a shadow blurred over `blur` texels each way.
struct ShadowBand {
  float height;
  int blur;
  float darkness;
};
constexpr std::array<ShadowBand, 3> kShadowBands{{{0.015F, 3, 0.55F}, {0.08F, 9, 0.45F}, {1e9F, 23, 0.48F}}};

std::size_t shadowTexel(int x, int y) {
  return static_cast<std::size_t>(y) * kShadowSide + static_cast<std::size_t>(x);
}

/// Blurs the rows with a box, and swaps them with the columns.
std::vector<float> blurAndTranspose(const std::vector<float>& map, int radius) {
  std::vector<float> result(kShadowTexels);
  for (int y = 0; y < kShadowSide; ++y) {
    double sum = 0;
    for (int x = -radius; x < kShadowSide; ++x) {
      if (x + radius < kShadowSide) sum += map[shadowTexel(x + radius, y)];
      if (x >= 0) result[shadowTexel(y, x)] = static_cast<float>(sum / (2 * radius + 1));
      if (x >= radius) sum -= map[shadowTexel(x - radius, y)];
    }
  }
  return result;
}

Rgba layOver(Rgba front, float shadow, Rgba background) {
  const float frontAlpha = static_cast<float>(front.a) / 255;
  const float backAlpha = static_cast<float>(background.a) / 255;
  const float alpha = 1 - (1 - frontAlpha) * (1 - shadow) * (1 - backAlpha);
  if (alpha < 0.5F / 255) return {};
  const auto channel = [&](std::uint8_t own, std::uint8_t back) {
    // Darkened as a viewer would darken it under the transparent picture, so that both look alike.
    const auto shaded = static_cast<std::uint8_t>(std::lround(static_cast<float>(back) * (1 - shadow)));
    return srgbFromLinear((kLinearFromSrgb[own] * frontAlpha + kLinearFromSrgb[shaded] * backAlpha * (1 - frontAlpha)) /
                          alpha);
  };
  return {channel(front.r, background.r), channel(front.g, background.g), channel(front.b, background.b),
          static_cast<std::uint8_t>(std::lround(alpha * 255))};
}

}  // namespace

GroundShadow::GroundShadow(const scene::Scene& scene, const raster::Execution& execution) : darkness_(kShadowTexels) {
  const WideBox bounds = scene::boundsOf(scene.instances);
  const dvec3 half = bounds.halfSize();
  middle_ = {bounds.center().x, bounds.high.y, bounds.center().z};
  texelsPerUnit_ = kShadowSide / (kHalfSizesAcrossShadow * std::max({half.x, half.z, half.y * kShadowPerHeight}));
  std::vector<float> heights(kShadowTexels, -raster::kFarDepth);
  const dmat3 fromBelow = glm::transpose(dmat3(1, 0, 0, 0, 0, 1, 0, -1, 0));
  raster::drawDepthMap(scene,
                       {{fromBelow, middle_, 1, texelsPerUnit_, true, false},
                        kShadowSide,
                        kShadowSide,
                        raster::opaqueOr(raster::FaceRule::Kind::Skipped, scene),
                        execution},
                       heights);

  for (const ShadowBand& band : kShadowBands) {
    const auto highest = static_cast<float>(band.height * kShadowSide / texelsPerUnit_);
    std::vector<float> cover(kShadowTexels);
    for (std::size_t index = 0; index < kShadowTexels; ++index)
      cover[index] = std::clamp(1 - heights[index] / highest, 0.0F, 1.0F);
    // Three boxes in each direction come close to a Gaussian.
    for (int pass = 0; pass < 6; ++pass) cover = blurAndTranspose(cover, band.blur);
    for (std::size_t index = 0; index < kShadowTexels; ++index)
      darkness_[index] += (1 - darkness_[index]) * cover[index] * band.darkness;
  }
  for (float& darkness : darkness_) darkness = std::max(darkness - kFaintest, 0.0F);
}

std::vector<dvec3> GroundShadow::outline() const {
  std::vector<dvec3> points;
  for (int y = 0; y < kShadowSide; ++y) {
    int first = 0;
    int last = kShadowSide - 1;
    while (first <= last && darkness_[shadowTexel(first, y)] == 0) ++first;
    while (first <= last && darkness_[shadowTexel(last, y)] == 0) --last;
    if (first > last) continue;
    for (const int x : {first, last})
      points.push_back(middle_ + dvec3(x + 0.5 - kShadowSide / 2.0, 0, y + 0.5 - kShadowSide / 2.0) / texelsPerUnit_);
  }
  return points;
}

float GroundShadow::darknessAt(const dvec3& point) const {
  const dvec2 at = dvec2(point.x - middle_.x, point.z - middle_.z) * texelsPerUnit_ + (kShadowSide - 1) / 2.0;
  if (!(at.x >= 0 && at.y >= 0 && at.x < kShadowSide - 1 && at.y < kShadowSide - 1)) return 0;
  const glm::ivec2 texel(at);
  const vec2 share(at - dvec2(texel));
  const auto row = [&](int y) {
    return darkness_[shadowTexel(texel.x, y)] * (1 - share.x) + darkness_[shadowTexel(texel.x + 1, y)] * share.x;
  };
  return row(texel.y) * (1 - share.y) + row(texel.y + 1) * share.y;
}

void GroundShadow::layUnder(const Canvas& canvas, const scene::Viewpoint& viewpoint, Rgba background) const {
  const dmat3 axes = glm::transpose(viewpoint.rotation);
  const auto rows = static_cast<std::size_t>(canvas.height);
  parallelFor(rows, rows * static_cast<std::size_t>(canvas.width) > kShadowTexels, [&](std::size_t row) {
    const auto y = static_cast<int>(row);
    for (int x = 0; x < canvas.width; ++x) {
      Rgba& pixel = canvas.at(x, y);
      if (pixel.a == 255) continue;
      const dvec3 offset =
          axes * dvec3(x + 0.5 - canvas.width / 2.0, y + 0.5 - canvas.height / 2.0, 0) / viewpoint.scale;
      const dvec3 sight = viewpoint.ortho ? axes[2] : axes[2] + offset / viewpoint.distance;
      const dvec3 through = viewpoint.pivot + offset;
      const double travel = (middle_.y - through.y) / sight.y;
      // The ground is seen only from above, and only in front of the eye.
      const bool seesGround = sight.y > 1e-9 && (travel > -viewpoint.distance || !viewpoint.clipsAtEye);
      const float shadow = seesGround ? darknessAt(through + sight * travel) : 0;
      pixel = pixel.a == 0 && shadow == 0 ? emptyPixel(background) : layOver(pixel, shadow, background);
    }
  });
}

}  // namespace brickshot::shading
