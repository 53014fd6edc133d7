#include "scene/projector.hpp"

#include <cmath>

namespace brickshot::scene {
namespace {

using ldraw::TextureMethod;

/// The rows of the matrix that takes an offset from the map's first point into its frame.
dmat3 frameRows(const ldraw::TextureMap& map) {
  const dvec3 second = map.points[1] - map.points[0];
  const dvec3 third = map.points[2] - map.points[0];
  const auto measuring = [](const dvec3& side) { return side == dvec3(0) ? side : side / glm::dot(side, side); };
  if (map.method == TextureMethod::Planar)
    return {measuring(second), measuring(third), unitOrZero(glm::cross(second, third))};
  if (map.method == TextureMethod::Cylindrical) {
    const dvec3 right = unitOrZero(glm::cross(second, third));
    return {glm::cross(right, unitOrZero(second)), right, measuring(second)};
  }
  const dvec3 up = unitOrZero(glm::cross(second, third));
  return {unitOrZero(second), glm::cross(up, unitOrZero(second)), up};
}

dvec2 texturePosition(const Projector& projector, const dvec3& point) {
  if (projector.method == TextureMethod::Planar) return {point.x, point.y};
  const double u = 0.5 + atan2Degrees(point.y, point.x) / projector.angles.x;
  if (projector.method == TextureMethod::Cylindrical) return {u, 1 - point.z};
  return {u, 0.5 - atan2Degrees(point.z, std::sqrt(point.x * point.x + point.y * point.y)) / projector.angles.y};
}

}  // namespace

bool Projector::isDegenerate(const ldraw::TextureMap& map) {
  const auto lacksAngle = [&map](std::size_t axis) { return std::abs(map.angles[axis]) < 1e-6; };
  return orientation(frameRows(map)) == 0 || (map.method != TextureMethod::Planar && lacksAngle(0)) ||
         (map.method == TextureMethod::Spherical && lacksAngle(1));
}

std::optional<Projector> Projector::from(const ldraw::TextureMap& map, std::shared_ptr<const Texture> texture,
                                         const Affine& meshFromFile) {
  if (isDegenerate(map)) return std::nullopt;
  const Affine frameFromFile = Affine{glm::transpose(frameRows(map))} * Affine{dmat3(1), -map.points[0]};
  return Projector{
      std::move(texture), map.method, {map.angles[0], map.angles[1]}, frameFromFile * inverseOf(meshFromFile)};
}

glm::vec4 Projector::sample(const dvec3& point, const dvec3& across, const dvec3& down) const {
  const dvec2 position = texturePosition(*this, point);
  const bool round = method != TextureMethod::Planar;
  const auto stepTo = [&](const dvec3& offset) {
    dvec2 step = texturePosition(*this, point + offset) - position;
    // The short way round, where the footprint lies across the rear seam.
    if (round) step.x -= std::round(step.x * angles.x / 360) * 360 / angles.x;
    // Past the whole image all footprints are alike, and one that is not a number counts as that large.
    constexpr double kWidest = 4;
    return glm::all(glm::lessThan(glm::abs(step), dvec2(kWidest))) ? vec2(step) : vec2(kWidest);
  };
  return texture->sample(vec2(position), stepTo(across), stepTo(down), round && std::abs(angles.x) >= 360);
}

}  // namespace brickshot::scene
