#include "scene/projector.hpp"

#include <cmath>

namespace brickshot::scene {
namespace {

dvec2 texturePosition(const Projector& projector, const dvec3& point) {
  if (projector.method == Projector::Method::Planar) return {point.x, point.y};
  const double u = 0.5 + atan2Degrees(point.y, point.x) / projector.angles.x;
  if (projector.method == Projector::Method::Cylindrical) return {u, 1 - point.z};
  return {u, 0.5 - atan2Degrees(point.z, std::sqrt(point.x * point.x + point.y * point.y)) / projector.angles.y};
}

}  // namespace

Projector Projector::over(const Projector& lower) const {
  Projector upper = *this;
  upper.below = std::make_shared<Projector>(lower);
  upper.belowFromFrame = lower.frameFromMesh * inverseOf(frameFromMesh);
  return upper;
}

glm::vec4 Projector::sample(const dvec3& point, const dvec3& across, const dvec3& down) const {
  const dvec2 position = texturePosition(*this, point);
  const bool round = method != Method::Planar;
  const auto stepTo = [&](const dvec3& offset) {
    dvec2 step = texturePosition(*this, point + offset) - position;
    // The short way round, where the footprint lies across the rear seam.
    if (round) step.x -= std::round(step.x * angles.x / 360) * 360 / angles.x;
    // Past the whole image all footprints are alike, and one that is not a number counts as that large.
    constexpr double kWidest = 4;
    return glm::all(glm::lessThan(glm::abs(step), dvec2(kWidest))) ? vec2(step) : vec2(kWidest);
  };
  const glm::vec4 own =
      texture->sample(vec2(position), stepTo(across), stepTo(down), round && std::abs(angles.x) >= 360);
  if (!below) return own;
  const dmat3& linear = belowFromFrame.linear;
  return own + below->sample(belowFromFrame(point), linear * across, linear * down) * (1 - own.a);
}

}  // namespace brickshot::scene
