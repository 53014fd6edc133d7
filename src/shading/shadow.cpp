#include "shading/shadow.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/ext/vector_uint3_sized.hpp>

#include "image/srgb.hpp"
#include "scene/extent.hpp"
#include "shading/ground_rays.hpp"
#include "support/parallel.hpp"

namespace brickshot::shading {
namespace {

/// The darkest shadow keeps this share of the light.
constexpr float kDeepestShade = 0.04F;
/// The sky's shadow would be endless. It ends this many times the model's spread away from what casts it, in the
/// studio and elsewhere, and fades over the last part of that way.
constexpr float kStudioRoomPerSpread = 2.4F;
constexpr float kRoomPerSpread = 0.9F;
constexpr float kSkyFadeShare = 0.7F;
/// The key's shadow pales by this much over this share of the model's width, and is given room for this share. Else a
/// tall model would be small beside its shadow.
constexpr float kKeyShadePaling = 0.25F;
constexpr float kKeyShadeReach = 0.8F;
constexpr double kFramedKeyShade = 0.42;
/// A low light's shadow is at most this many times as long as the model is high.
constexpr double kLongestShadow = 2;

/// The map's longer side: for each pixel of the picture's, and its bounds.
constexpr double kGroundTexelsPerPixel = 0.24;
constexpr int kFewestGroundTexels = 80;
constexpr int kMostGroundTexels = 256;
/// As shares of the room around the model: the part with even texels, and what the rest is squeezed to.
constexpr float kEvenRoomShare = 0.03F;
constexpr float kSqueezedRoomShare = 0.25F;
/// The shade fades out over this share of the room around the model.
constexpr float kGroundRimShare = 0.25F;

/// The angles between neighbouring rays, in radians. The farther a face, the wider apart its copies that they would
/// draw, so its shade is blurred more: partly once they lie this many texels apart, and fully at twice that.
constexpr float kKeyRayGap = 0.045F;
constexpr float kSkyRayGap = 0.2F;
constexpr float kGapOfWideBlur = 2;
constexpr int kWideBlur = 4;

/// How far a shadow moves along x and z for each unit of height.
dvec2 shadowStep(const dvec3& towardsKey) {
  const dvec2 away(-towardsKey.x, -towardsKey.z);
  return away / std::max({-towardsKey.y, glm::length(away) / kLongestShadow, 1e-9});
}

/// The size by which the sky's shadow spreads: the height, unless the model is slim.
double spreadOf(const dvec3& size) {
  constexpr double kLeastShareOfWidth = 0.04;
  const double width = std::max(size.x, size.z);
  return std::max(std::min(size.y, width), kLeastShareOfWidth * std::max(width, size.y));
}

/// A slim model counts as wider than it is.
double widthOf(const dvec3& size) {
  return std::max({size.x, size.z, size.y / 2, 1e-6});
}

float smoothShare(float share) {
  share = std::clamp(share, 0.0F, 1.0F);
  return share * share * (3 - 2 * share);
}

/// The light that a texel has lost: to near faces, and to far ones.
struct Shade {
  vec3 sharp{0};
  vec3 wide{0};

  friend Shade operator+(const Shade& a, const Shade& b) { return {a.sharp + b.sharp, a.wide + b.wide}; }
  friend Shade operator*(const Shade& shade, float factor) { return {shade.sharp * factor, shade.wide * factor}; }
};

/// Along one row or column. Two boxes make a tent.
void blurShade(Shade* first, std::ptrdiff_t stride, int count) {
  std::vector<Shade> scratch;
  averagePeriods(first, stride, count, scratch);
  for (int round = 0; round < 2; ++round) {
    for (int index = 0; index < count; ++index) scratch[static_cast<std::size_t>(index)] = first[index * stride];
    for (int index = 0; index < count; ++index) {
      vec3 sum(0);
      for (int tap = std::max(index - kWideBlur, 0); tap <= std::min(index + kWideBlur, count - 1); ++tap)
        sum += scratch[static_cast<std::size_t>(tap)].wide;
      first[index * stride].wide = sum / (2.0F * kWideBlur + 1);
    }
  }
}

/// `lit` is the share of each sRGB value that the shadow leaves. That is how a viewer darkens what lies under a
/// transparent picture, so the picture looks alike with and without its background.
Rgba layOver(Rgba front, const vec3& lit, Rgba background) {
  const float clear = std::min({lit.r, lit.g, lit.b});
  const float backAlpha = static_cast<float>(background.a) / 255;
  const float underAlpha = 1 - clear * (1 - backAlpha);
  if (underAlpha < 0.5F / 255) return front;
  const vec3 back(background.r, background.g, background.b);
  const glm::u8vec3 under(
      glm::min((back * lit * backAlpha + (lit - clear) * (255 * (1 - backAlpha))) / underAlpha + 0.5F, 255.0F));
  const float frontAlpha = static_cast<float>(front.a) / 255;
  const float alpha = frontAlpha + underAlpha * (1 - frontAlpha);
  const auto channel = [&](std::uint8_t own, std::uint8_t below) {
    if (front.a == 0) return below;
    return srgbFromLinear((kLinearFromSrgb[own] * frontAlpha + kLinearFromSrgb[below] * (alpha - frontAlpha)) / alpha);
  };
  return {channel(front.r, under.r), channel(front.g, under.g), channel(front.b, under.b),
          static_cast<std::uint8_t>(std::lround(alpha * 255))};
}

/// The power 7/16, which is close to sRGB's curve.
vec3 asEncoded(const vec3& light) {
  const vec3 root = glm::sqrt(light);
  return root / glm::sqrt(glm::sqrt(glm::sqrt(root)));
}

}  // namespace

std::vector<dvec3> shadowOutline(std::span<const scene::Instance> instances, const dvec3& towardsKey) {
  // The shadow of the top is the most blurred and the faintest, so not all of it is given room.
  constexpr double kFramedLength = 0.9;
  constexpr double kFramedSpread = 0.14;
  constexpr int kSides = 16;
  constexpr double kSideAngle = 360.0 / kSides;
  const WideBox bounds = scene::boundsOf(instances);
  const dvec3 foot(bounds.center().x, bounds.high.y, bounds.center().z);
  const dvec3 size = bounds.high - bounds.low;
  dvec2 step = shadowStep(towardsKey) * kFramedLength;
  step /= std::max(glm::length(step) * size.y / (kFramedKeyShade * widthOf(size)), 1.0);
  const auto outward = [](int side) { return dvec2(cosDegrees(side * kSideAngle), sinDegrees(side * kSideAngle)); };
  std::array<double, kSides> reaches{};
  for (int side = 0; side < kSides; ++side) {
    const dvec2 out = outward(side);
    reaches[static_cast<std::size_t>(side)] =
        scene::extentAlong(instances, {out.x, -glm::dot(out, step), out.y}, foot) + kFramedSpread * spreadOf(size);
  }
  std::vector<dvec3> corners;
  for (int side = 0; side < kSides; ++side) {
    const double own = reaches[static_cast<std::size_t>(side)];
    const double next = reaches[static_cast<std::size_t>((side + 1) % kSides)];
    const double along = (next - own * cosDegrees(kSideAngle)) / sinDegrees(kSideAngle);
    const dvec2 out = outward(side);
    corners.push_back(foot + dvec3(out.x * own - out.y * along, 0, out.y * own + out.x * along));
  }
  return corners;
}

bool seesGround(const trace::SceneTree& tree, const scene::Viewpoint& viewpoint) {
  const double descent = viewpoint.rotation[1].z;
  if (viewpoint.ortho) return descent > 1e-9;
  return viewpoint.pivot.y - descent * viewpoint.distance < tree.origin().y + tree.bounds().high.y;
}

GroundShadow::GroundShadow(const Rays& rays, const dvec3& towardsKey, int pixels, const StudioLights* studio)
    : origin_(rays.tree().origin()), level_(rays.tree().bounds().high.y) {
  const Box& bounds = rays.tree().bounds();
  const vec3 extent = bounds.high - bounds.low;
  const dvec2 step = shadowStep(towardsKey);
  const vec2 cast = vec2(step) * extent.y;
  const float room = std::max(
      (studio != nullptr ? kStudioRoomPerSpread : kRoomPerSpread) * static_cast<float>(spreadOf(extent)), 1e-6F);
  low_ = vec2(bounds.low.x, bounds.low.z) - kEvenRoomShare * room;
  high_ = vec2(bounds.high.x, bounds.high.z) + kEvenRoomShare * room;
  squeezedRoom_ = kSqueezedRoomShare * (room + glm::length(cast));
  const vec2 nearEnd = vec2(bounds.low.x, bounds.low.z) + glm::min(cast, 0.0F) - room;
  const vec2 farEnd = vec2(bounds.high.x, bounds.high.z) + glm::max(cast, 0.0F) + room;
  corner_ = squeezed(nearEnd);
  const vec2 span = squeezed(farEnd) - corner_;
  const int side = std::clamp(static_cast<int>(pixels * kGroundTexelsPerPixel), kFewestGroundTexels, kMostGroundTexels);
  texelsPerUnit_ = static_cast<float>(side) / std::max(span.x, span.y);
  size_ = glm::max(glm::ivec2(span * texelsPerUnit_) + 1, 2 * kPeriod);
  const auto width = static_cast<std::size_t>(size_.x);
  const auto height = static_cast<std::size_t>(size_.y);

  const GroundRays sources(step, studio);
  const float keyReach = kKeyShadeReach * static_cast<float>(widthOf(extent));
  // Rays start below the ground, so that the faces which lie on it stop them.
  const float start = level_ + 0.01F / texelsPerUnit_;
  std::vector<Shade> shades(width * height);
  parallelFor(height, true, [&](std::size_t row) {
    throwIfCancelled(rays.execution().cancelled);
    for (int first = 0; first < kPeriod; ++first) {
      for (const GroundRay& ray : sources.of(phaseAt(first, static_cast<int>(row)))) {
        const float gap = (ray.isSky ? kSkyRayGap : kKeyRayGap) * texelsPerUnit_ / kGapOfWideBlur;
        const float aside = glm::length(vec2(ray.direction.x, ray.direction.z));
        for (auto column = static_cast<std::size_t>(first); column < width; column += kPeriod) {
          const vec2 at = pointOf(vec2(column, row));
          const RayEnd end = rays.nearest({{at.x, start, at.y}, ray.direction});
          vec3 lost = (1.0F - end.arriving()) * ray.share;
          float wide = 0.5F;
          if (!end.escaped()) {
            if (ray.isSky) lost -= sources.bounced(end, rays.scene());
            lost *= ray.isSky ? smoothShare((1 - end.distance * aside / room) / kSkyFadeShare)
                              : 1 - kKeyShadePaling * smoothShare(end.distance * aside / keyReach);
            wide = smoothShare(end.distance * gap - 1);
          }
          shades[row * width + column] = shades[row * width + column] + Shade{lost * (1 - wide), lost * wide};
        }
      }
    }
    blurShade(&shades[row * width], 1, size_.x);
  });

  light_.resize(shades.size());
  parallelFor(width, true, [&](std::size_t column) {
    blurShade(&shades[column], size_.x, size_.y);
    for (std::size_t row = 0; row < height; ++row) {
      const vec2 at = pointOf(vec2(column, row));
      const vec2 inward =
          glm::min(at - nearEnd, glm::min(farEnd, pointOf(vec2(size_ - 1))) - at) / (kGroundRimShare * room);
      const Shade& shade = shades[row * width + column];
      vec3 lost = (shade.sharp + shade.wide) * (smoothShare(inward.x) * smoothShare(inward.y));
      if (studio == nullptr) lost = vec3((lost.r + lost.g + lost.b) / 3);
      light_[row * width + column] = glm::clamp(1.0F - lost, kDeepestShade, 1.0F);
    }
  });
}

vec2 GroundShadow::squeezed(vec2 point) const {
  const vec2 even = glm::clamp(point, low_, high_);
  return even + (point - even) / (1.0F + glm::abs(point - even) / squeezedRoom_);
}

vec2 GroundShadow::pointOf(vec2 texel) const {
  constexpr float kLeastSqueeze = 0.01F;
  const vec2 point = corner_ + texel / texelsPerUnit_;
  const vec2 even = glm::clamp(point, low_, high_);
  return even + (point - even) / glm::max(1.0F - glm::abs(point - even) / squeezedRoom_, kLeastSqueeze);
}

vec3 GroundShadow::lightAt(vec2 point) const {
  const vec2 at = (squeezed(point) - corner_) * texelsPerUnit_;
  const vec2 end(size_ - 1);
  if (!(at.x >= 0 && at.y >= 0 && at.x < end.x && at.y < end.y)) return vec3(1);
  const glm::ivec2 texel(at);
  const vec2 share = at - vec2(texel);
  const vec3* const upper = light_.data() + static_cast<std::ptrdiff_t>(texel.y) * size_.x + texel.x;
  const auto across = [&share](const vec3* left) { return left[0] + (left[1] - left[0]) * share.x; };
  return across(upper) + (across(upper + size_.x) - across(upper)) * share.y;
}

void GroundShadow::layUnder(const Canvas& canvas, const scene::Viewpoint& viewpoint, Rgba background,
                            std::optional<double> margin) const {
  // As shares of the shorter side. Over the wider border a little is taken off, which keeps the shadow's own contours;
  // over the narrower one the rest fades.
  constexpr float kWideBorder = 0.3F;
  constexpr float kNarrowBorder = 0.13F;
  constexpr float kTakenAtBorder = 0.15F;
  const auto faded = [&](const vec3& shade, glm::ivec2 at) {
    if (!margin) return shade;
    const vec2 inward =
        (vec2(glm::min(at, glm::ivec2(canvas.width, canvas.height) - 1 - at)) - static_cast<float>(*margin) / 3) /
        static_cast<float>(std::min(canvas.width, canvas.height));
    const auto within = [&inward](float border) {
      return smoothShare(inward.x / border) * smoothShare(inward.y / border);
    };
    const float taken = kTakenAtBorder * (1 - within(kWideBorder));
    const float deepest = largestComponent(shade);
    return shade * (within(kNarrowBorder) * deepest * deepest / (deepest * deepest + taken * taken + 1e-12F));
  };
  const dmat3 axes = glm::transpose(viewpoint.rotation);
  parallelFor(static_cast<std::size_t>(canvas.height), true, [&](std::size_t row) {
    const auto y = static_cast<int>(row);
    for (int x = 0; x < canvas.width; ++x) {
      Rgba& pixel = canvas.at(x, y);
      if (pixel.a == 255) continue;
      const dvec3 offset =
          axes * dvec3(x + 0.5 - canvas.width / 2.0, y + 0.5 - canvas.height / 2.0, 0) / viewpoint.scale;
      const dvec3 sight = viewpoint.ortho ? axes[2] : axes[2] + offset / viewpoint.distance;
      const dvec3 through = viewpoint.pivot - origin_ + offset;
      const double travel = (level_ - through.y) / sight.y;
      // The ground is seen only from above, and only in front of the eye.
      const bool isSeen = sight.y > 1e-9 && (travel > -viewpoint.distance || !viewpoint.clipsAtEye);
      const dvec3 point = through + sight * travel;
      const vec3 light = isSeen ? lightAt(vec2(point.x, point.z)) : vec3(1);
      if (pixel.a == 0 && light == vec3(1)) {
        pixel = emptyPixel(background);
      } else {
        pixel = layOver(pixel, 1.0F - faded(1.0F - asEncoded(light), {x, y}), background);
      }
    }
  });
}

}  // namespace brickshot::shading
