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
  const glm::vec4 own = texture->sample(vec2(position), stepTo(across), stepTo(down), wraps());
  if (!below) return own;
  const dmat3& linear = belowFromFrame.linear;
  return own + below->sample(belowFromFrame(point), linear * across, linear * down) * (1 - own.a);
}

std::array<dvec2, 3> Projector::positionsOf(const std::array<dvec3, 3>& corners) const {
  std::array<dvec2, 3> positions{};
  for (std::size_t corner = 0; corner < 3; ++corner) positions[corner] = texturePosition(*this, corners[corner]);
  if (method == Method::Planar) return positions;
  const double middle = texturePosition(*this, (corners[0] + corners[1] + corners[2]) / 3.0).x;
  for (std::size_t corner = 0; corner < 3; ++corner) {
    const dvec3& point = corners[corner];
    double& u = positions[corner].x;
    // A corner on the axis has no angle of its own.
    u = point.x == 0 && point.y == 0 ? middle : u - std::round((u - middle) * angles.x / 360) * 360 / angles.x;
  }
  return positions;
}

bool Projector::wraps() const {
  return method != Method::Planar && std::abs(angles.x) >= 360;
}

}  // namespace brickshot::scene
