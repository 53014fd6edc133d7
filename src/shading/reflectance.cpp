#include "shading/reflectance.hpp"

#include <algorithm>

#include "image/srgb.hpp"

namespace brickshot::shading {
namespace {

/// Chosen by eye. A finish that mirrors scatters less, so that all are about as bright as the table's colour.
constexpr Reflectance termsOf(Finish finish) {
  switch (finish) {
    case Finish::Chrome:
      return {.diffuse = 0.06F, .mirror = 1.15F, .polish = 1, .gloss = 0.9F, .glossSharpness = 80};
    case Finish::Metal:
      return {.diffuse = 0.35F, .mirror = 0.95F, .polish = 0.3F, .gloss = 0.45F, .glossSharpness = 20};
    case Finish::MatteMetal:
      return {.diffuse = 0.55F, .mirror = 0.6F, .polish = 0.1F, .gloss = 0.18F, .glossSharpness = 5};
    case Finish::Pearl:
      return {.diffuse = 0.68F, .mirror = 0.48F, .polish = 0.14F, .gloss = 0.2F, .glossSharpness = 10};
    case Finish::Rubber:
      return {.diffuse = 0.95F, .gloss = 0.012F, .glossSharpness = 2};
    case Finish::Fabric:
      return {.diffuse = 1};
    case Finish::Plastic:
    case Finish::Glitter:
    case Finish::Speckle:
      break;
  }
  return {.diffuse = 1, .gloss = 0.22F, .glossSharpness = 40};
}

/// The sheen of pure black. It is gone once the brightest channel of the albedo reaches 1 / kSheenFade.
constexpr float kBlackSheen = 0.03F;
constexpr float kBlackRubberSheen = 0.018F;
constexpr float kSheenFade = 2.5F;

/// The table's luminances are small, mostly 15, so glow starts at a visible share and is full at a luminance of 30.
constexpr float kLeastGlow = 0.25F;
constexpr float kLuminancePerGlow = 40;
/// The share of the scattered light that full glow replaces. The rest still shows the shape.
constexpr float kDiffuseLostToGlow = 0.8F;

/// A stack of faces this pale is nowhere darker than 0.12 in ambient light alone. The sRGB curve is so much less steep
/// there than at black that this share of white is again 1.6 levels.
constexpr float kPale = 0.4F;
constexpr float kInvisibleBehindPale = 1.0F / 220;

}  // namespace

vec3 linearOf(Rgba color) {
  return {kLinearFromSrgb[color.r], kLinearFromSrgb[color.g], kLinearFromSrgb[color.b]};
}

Reflectance reflectanceOf(const scene::Paint& paint, bool lit) {
  const Material& material = paint.material;
  Reflectance terms = termsOf(material.finish);
  terms.albedo = linearOf(material.color);
  terms.alpha = static_cast<float>(material.color.a) / 255;
  terms.lit = lit;
  terms.paint = &paint;
  terms.patterned = paint.projector != nullptr || (lit && material.grainShare > 0);
  terms.isPlain = !terms.patterned && terms.mirror == 0;
  const float darkness = 1 - std::min(1.0F, kSheenFade * largestComponent(terms.albedo));
  terms.sheen = (material.finish == Finish::Rubber ? kBlackRubberSheen : kBlackSheen) * darkness * darkness;
  if (material.luminance > 0) {
    terms.glow = std::min(1.0F, kLeastGlow + static_cast<float>(material.luminance) / kLuminancePerGlow);
    terms.diffuse *= 1 - kDiffuseLostToGlow * terms.glow;
  }
  return terms;
}

raster::FaceRule faceRuleOf(const Reflectance& terms) {
  using Kind = raster::FaceRule::Kind;
  if (terms.alpha == 1) return {Kind::Opaque};
  if (terms.alpha == 0 && !terms.patterned) return {Kind::Skipped};
  if (!terms.lit) return {Kind::Clear, terms.alpha};
  // As in shadePaint, seen head-on. A pattern may be white, but it lowers no alpha.
  const float paleness = terms.patterned ? 1 : std::min({terms.albedo.r, terms.albedo.g, terms.albedo.b});
  raster::FaceRule rule{Kind::Clear, terms.alpha * (1 - paleness * (1 - terms.alpha * terms.alpha))};
  if (!terms.patterned && paleness * terms.diffuse >= kPale) rule.invisibleShare = kInvisibleBehindPale;
  return rule;
}

}  // namespace brickshot::shading
